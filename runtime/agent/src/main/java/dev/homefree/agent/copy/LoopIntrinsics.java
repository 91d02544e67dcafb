package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_STATIC;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.boot.Looped;
import dev.homefree.agent.boot.Making;
import dev.homefree.agent.boot.StandIns;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.security.MessageDigest;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What a loop's iteration runs in place of the JDK's natives, and of methods that the JIT replaces
 * by better code than their bytecode. Most are the methods themselves, on data that the iteration
 * owns.
 */
final class LoopIntrinsics {
  private static final Set<Class<?>> DIGESTS =
      Set.of(MessageDigest.class, CRC32.class, CRC32C.class, Adler32.class);

  /** Those that write no argument, and read at most one byte array. */
  private static final Pattern DIGEST_METHODS =
      Pattern.compile(
          "(update|digest|getValue|reset|getDigestLength)\\((|B|I|\\[B)\\).*|update\\(\\[BII\\)V");

  private static final Pattern WHOLE_ARRAY_READERS =
      Pattern.compile("(equals|hashCode|mismatch|compare|toString)\\((\\[[ZBCSIJFD])+\\).*");
  private static final Pattern ARRAY_WRITERS = Pattern.compile("(sort|fill)\\(\\[[ZBCSIJFD].*");
  private static final MethodType FILTER =
      MethodType.methodType(Object.class, Object.class, Attempt.class);
  private static final MethodHandle READABLE = Handles.ofStatic(StandIns.class, "readable", FILTER);
  private static final MethodHandle CHANGEABLE =
      Handles.ofStatic(StandIns.class, "changeable", FILTER.insertParameterTypes(0, String.class));
  private static final MethodHandle IS_OWN =
      Handles.ofStatic(Looped.class, "isOwn", FILTER.changeReturnType(boolean.class));

  private LoopIntrinsics() {}

  /** Returns a handle that can be adapted to the type of the method's copy, or null. */
  static @Nullable MethodHandle find(Member method, Copies copies) throws Exception {
    Class<?> holder = method.holder();
    String name = method.name();
    String signature = name + method.descriptor();
    MethodType type = Callees.typeOfCopy(method);
    if (holder == System.class && name.equals("arraycopy")) {
      return Handles.ofStatic(Looped.class, name, type);
    } else if (holder == Array.class && name.equals("newArray")) {
      return Handles.ofStatic(Making.class, "array", type);
    } else if ((holder == Thread.class && name.equals("currentThread"))
        || ((holder == Reference.class || holder == SoftReference.class)
            && (name.equals("get") || name.equals("refersTo")))) {
      return Handles.ofStatic(StandIns.class, name, type);
    } else if (holder == Arrays.class && WHOLE_ARRAY_READERS.matcher(signature).matches()) {
      return readingCopies(method);
    } else if (holder == Arrays.class && ARRAY_WRITERS.matcher(signature).matches()) {
      MethodHandle isOwn =
          MethodHandles.dropArguments(
              IS_OWN, 1, type.parameterList().subList(1, type.parameterCount() - 1));
      return MethodHandles.guardWithTest(isOwn, original(method), copies.copyOf(method));
    } else if (holder == MessageDigest.class
        && signature.startsWith("getInstance(Ljava/lang/String;)")) {
      return newDigest(copies);
    } else if (DIGESTS.contains(holder) && DIGEST_METHODS.matcher(signature).matches()) {
      return filtered(
          readingCopies(method), 0, CHANGEABLE.bindTo("uses a digest that it did not make"));
    } else if (holder == MessageDigest.class) {
      // A copy would take the digest's insides for shared, and its stores would not reach them.
      throw new Uncopyable("calls " + method.label());
    }
    return null;
  }

  /**
   * The same for a call of the JDK's internal {@code Unsafe}. An atomic that the iteration made is
   * its own to change.
   */
  static @Nullable MethodHandle findRaw(Class<?> caller, MethodInsnNode call, MethodType type)
      throws Uncopyable {
    if (caller == ConcurrentHashMap.class && call.name.equals("getReferenceAcquire")) {
      return MethodHandles.dropArguments(
          Handles.ofStatic(StandIns.class, "loadAcquire", type.dropParameterTypes(0, 1)),
          0,
          Object.class);
    } else if ((caller == AtomicLong.class || caller == AtomicInteger.class)
        && call.desc.startsWith("(Ljava/lang/Object;J")) {
      MethodType declared = Classes.erased(call.desc);
      MethodHandle itself =
          Handles.virtual(
              Classes.load(caller, call.owner),
              call.name,
              declared.returnType(),
              declared.parameterArray());
      return filtered(
          Handles.adapt(Handles.ignoringAttempt(itself), type),
          1,
          CHANGEABLE.bindTo("changes a shared " + caller.getSimpleName()));
    }
    return null;
  }

  private static MethodHandle original(Member method) throws Exception {
    return Handles.adapt(
        Handles.ignoringAttempt(Callees.itself(method)), Callees.typeOfCopy(method));
  }

  /** Returns the method itself, given a logged copy of each shared array. */
  private static MethodHandle readingCopies(Member method) throws Exception {
    MethodHandle handle = original(method);
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    for (int i = 0; i < parameters.length; i++) {
      if (parameters[i].getSort() == Type.ARRAY) {
        handle = filtered(handle, method.has(ACC_STATIC) ? i : i + 1, READABLE);
      }
    }
    return handle;
  }

  /** Passes one argument, with the attempt, through a filter. */
  private static MethodHandle filtered(MethodHandle target, int argument, MethodHandle filter) {
    int last = target.type().parameterCount() - 1;
    int[] order =
        IntStream.rangeClosed(0, last + 1)
            .map(i -> i <= argument ? i : i == argument + 1 ? last : i - 1)
            .toArray();
    return MethodHandles.permuteArguments(
        MethodHandles.collectArguments(target, argument, filter), target.type(), order);
  }

  private static MethodHandle newDigest(Copies copies) throws Exception {
    Class<?> holder = Class.forName("sun.security.jca.Providers");
    Class<?> listType = Class.forName("sun.security.jca.ProviderList");
    VarHandle list = Privileges.trusted().findStaticVarHandle(holder, "providerList", listType);
    Object providers = list.getVolatile();
    Provider first = firstOf(providers, listType);
    if (first == null || !first.getClass().getName().equals("sun.security.provider.Sun")) {
      throw new Uncopyable("makes a digest, and the first security provider is not the JDK's");
    }
    long offset =
        copies
            .members()
            .offsetOf(new Member(holder, "providerList", Type.getDescriptor(listType), ACC_STATIC));
    MethodType type =
        FILTER.insertParameterTypes(0, Provider.class, Object.class, Class.class, long.class);
    return MethodHandles.insertArguments(
        Handles.ofStatic(StandIns.class, "digest", type), 0, first, providers, holder, offset);
  }

  /** {@link Security#getProviders} would load them all. */
  private static @Nullable Provider firstOf(Object providers, Class<?> listType) {
    try {
      return (Provider)
          Handles.virtual(listType, "getProvider", Provider.class, int.class).invoke(providers, 0);
    } catch (Throwable e) {
      throw Handles.unchecked(e);
    }
  }
}
