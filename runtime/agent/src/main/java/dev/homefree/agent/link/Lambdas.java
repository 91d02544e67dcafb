package dev.homefree.agent.link;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.NEW;

import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.code.Flavour;
import dev.homefree.agent.code.Trust;
import dev.homefree.agent.code.Unsupported;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sees through a lambda or method reference to the method that it calls. The JDK's proxy class has
 * no class file, but its constant pool names that method, and its fields are the captured
 * arguments.
 */
final class Lambdas {
  /** What any proxy may mention, for boxing and serialization. */
  private static final Set<String> PLUMBING =
      Set.of(
          "java/lang/Object",
          "java/lang/Number",
          "java/lang/Boolean",
          "java/lang/Character",
          "java/lang/Byte",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Float",
          "java/lang/Double",
          "java/lang/invoke/SerializedLambda",
          "java/io/NotSerializableException");

  private Lambdas() {}

  /** Returns a handle of the given type, whose first operand is the lambda. */
  static MethodHandle bodyOf(Class<?> proxy, Flavour flavour, MethodType siteType)
      throws ReflectiveOperationException, Unsupported {
    if (!proxy.isSynthetic() || !proxy.getName().contains("$$Lambda")) {
      throw new Unsupported("is in a hidden class");
    }
    Pool pool = Pool.of(proxy);
    Instruction call = calledBy(proxy, pool);
    MethodType declared = Members.methodType(proxy, call.descriptor());
    MethodType callType =
        switch (call.opcode()) {
          case NEW -> declared.changeReturnType(call.owner());
          case INVOKESTATIC -> declared;
          default -> declared.insertParameterTypes(0, call.owner());
        };
    checkCasts(proxy, pool, callType, call.owner());
    MethodType withAttempt = callType.appendParameterTypes(Speculation.class);
    MethodType erased =
        withAttempt.erase().changeParameterType(callType.parameterCount(), Speculation.class);
    MethodHandle body = Handles.adapt(Callees.of(call, flavour, erased), withAttempt);

    int captured = proxy.getDeclaredConstructors()[0].getParameterCount();
    MethodType unpacked =
        siteType
            .dropParameterTypes(0, 1)
            .insertParameterTypes(0, Collections.nCopies(captured, Object.class));
    for (int i = 0; i < captured; i++) {
      Field field = proxy.getDeclaredField("arg$" + (i + 1));
      MethodHandle getter = Privileges.trusted().unreflectGetter(field);
      body =
          MethodHandles.filterArguments(
              body,
              i,
              getter.asType(MethodType.methodType(callType.parameterType(i), Object.class)));
    }
    int[] order =
        IntStream.range(0, unpacked.parameterCount())
            .map(i -> Math.max(0, i - captured + 1))
            .toArray();
    return MethodHandles.permuteArguments(body.asType(unpacked), siteType, order);
  }

  private static Instruction calledBy(Class<?> proxy, Pool pool)
      throws ReflectiveOperationException, Unsupported {
    List<String[]> calls = pool.methods().stream().filter(member -> !isPlumbing(member)).toList();
    if (calls.size() != 1 || Trust.looksAtCaller(calls.get(0)[0], calls.get(0)[1])) {
      throw new Unsupported("is a lambda whose body cannot be found");
    }
    String[] member = calls.get(0);
    Class<?> owner = Members.load(proxy, member[0]);
    // The proxy's nest host may do whatever the proxy does.
    Class<?> host = proxy.getNestHost();
    if (member[1].equals("<init>")) {
      return new Instruction(host, NEW, owner, member[1], member[2]);
    }
    Method method = Members.resolve(owner, member[1], Members.methodType(proxy, member[2]));
    return new Instruction(
        host,
        Modifier.isStatic(method.getModifiers()) ? INVOKESTATIC : INVOKEVIRTUAL,
        owner,
        member[1],
        member[2]);
  }

  private static boolean isPlumbing(String[] member) {
    String name = member[1];
    return PLUMBING.contains(member[0])
        && (name.equals("<init>") || name.equals("valueOf") || name.endsWith("Value"));
  }

  /**
   * The proxy may cast an argument more narrowly than the method needs, and that cast could fail.
   */
  private static void checkCasts(Class<?> proxy, Pool pool, MethodType callType, Class<?> owner)
      throws Unsupported {
    Set<String> expected = new HashSet<>(PLUMBING);
    Stream.of(
            callType.parameterList(),
            List.of(proxy.getInterfaces()),
            List.of(callType.returnType(), owner, proxy.getNestHost()))
        .flatMap(List::stream)
        .forEach(type -> expected.add(Members.internalName(type)));
    for (Class<?> mentioned : pool.classes()) {
      if (mentioned != proxy && !expected.contains(Members.internalName(mentioned))) {
        throw new Unsupported("is a method reference that narrows its arguments");
      }
    }
  }

  /**
   * The methods and classes in a constant pool.
   *
   * @param methods owner, name and descriptor
   */
  private record Pool(List<String[]> methods, List<Class<?>> classes) {
    static Pool of(Class<?> type) throws Unsupported {
      try {
        Class<?> poolType = Class.forName("jdk.internal.reflect.ConstantPool");
        Class<?> tagType = Class.forName("jdk.internal.reflect.ConstantPool$Tag");
        Object pool = Handles.virtual(Class.class, "getConstantPool", poolType).invoke(type);
        int size = (int) Handles.virtual(poolType, "getSize", int.class).invoke(pool);
        MethodHandle tagAt = Handles.virtual(poolType, "getTagAt", tagType, int.class);
        MethodHandle memberAt =
            Handles.virtual(poolType, "getMemberRefInfoAt", String[].class, int.class);
        MethodHandle classAt = Handles.virtual(poolType, "getClassAt", Class.class, int.class);
        Pool found = new Pool(new ArrayList<>(), new ArrayList<>());
        for (int index = 1; index < size; index++) {
          String tag = tagAt.invoke(pool, index).toString();
          if (tag.endsWith("METHODREF")) {
            found.methods.add((String[]) memberAt.invoke(pool, index));
          } else if (tag.equals("CLASS")) {
            found.classes.add((Class<?>) classAt.invoke(pool, index));
          }
        }
        return found;
      } catch (Throwable e) {
        throw new Unsupported("is a lambda that this JVM does not describe");
      }
    }
  }
}
