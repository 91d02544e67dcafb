package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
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
  static MethodHandle bodyOf(Class<?> proxy, MethodType siteType, Copies copies)
      throws ReflectiveOperationException, Uncopyable {
    if (!proxy.isSynthetic() || !proxy.getName().contains("$$Lambda")) {
      throw new Uncopyable("calls into a hidden class");
    }
    Pool pool = Pool.of(proxy);
    List<String[]> calls = pool.methods().stream().filter(member -> !isPlumbing(member)).toList();
    if (calls.size() != 1) {
      throw new Uncopyable("calls a lambda whose body cannot be found");
    }
    Class<?> owner = Classes.load(proxy, calls.get(0)[0]);
    Member method = copies.members().resolve(owner, calls.get(0)[1], calls.get(0)[2]);
    if (method == null) {
      throw new Uncopyable("calls a lambda whose body cannot be found");
    }
    MethodType declared = Classes.methodType(proxy, method.descriptor());
    boolean constructs = method.name().equals("<init>");
    MethodType callType =
        constructs
            ? declared.changeReturnType(owner)
            : method.has(ACC_STATIC) ? declared : declared.insertParameterTypes(0, owner);
    checkCasts(proxy, pool, callType, owner);
    int opcode = method.has(ACC_STATIC) ? INVOKESTATIC : constructs ? INVOKESPECIAL : INVOKEVIRTUAL;
    MethodHandle call = copies.callees().linkTo(method, opcode).dynamicInvoker();
    MethodHandle body =
        Handles.adapt(
            constructs ? constructing(owner, call, copies) : call,
            callType.appendParameterTypes(Attempt.class));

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

  /** Returns a handle that makes an object, runs the constructor's copy on it, and returns it. */
  private static MethodHandle constructing(Class<?> type, MethodHandle constructor, Copies copies)
      throws Uncopyable {
    List<Class<?>> rest = constructor.type().dropParameterTypes(0, 1).parameterList();
    MethodHandle thenReturn =
        MethodHandles.foldArguments(
            MethodHandles.dropArguments(MethodHandles.identity(Object.class), 1, rest),
            constructor);
    MethodHandle allocate = copies.callees().allocating(type);
    Link once = new Link(copies, allocate.type(), false, type, unused -> allocate);
    return MethodHandles.foldArguments(
        thenReturn,
        MethodHandles.dropArguments(once.dynamicInvoker(), 0, rest.subList(0, rest.size() - 1)));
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
      throws Uncopyable {
    Set<String> expected = new HashSet<>(PLUMBING);
    Stream.of(
            callType.parameterList(),
            List.of(proxy.getInterfaces()),
            List.of(callType.returnType(), owner, proxy.getNestHost()))
        .flatMap(List::stream)
        .forEach(type -> expected.add(Classes.nameOf(type)));
    for (Class<?> mentioned : pool.classes()) {
      if (mentioned != proxy && !expected.contains(Classes.nameOf(mentioned))) {
        throw new Uncopyable("calls a method reference that narrows its arguments");
      }
    }
  }

  /**
   * The methods and classes in a constant pool.
   *
   * @param methods owner, name and descriptor
   */
  private record Pool(List<String[]> methods, List<Class<?>> classes) {
    static Pool of(Class<?> type) throws Uncopyable {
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
        throw new Uncopyable("calls a lambda that this JVM does not describe");
      }
    }
  }
}
