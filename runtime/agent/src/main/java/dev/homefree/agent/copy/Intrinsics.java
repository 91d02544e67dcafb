package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.boot.Locking;
import dev.homefree.agent.boot.Making;
import dev.homefree.agent.boot.Polled;
import dev.homefree.agent.boot.Tracked;
import dev.homefree.agent.boot.Volatiles;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;

/** What an attempt runs in place of the JDK's locks, and of natives that it can stand in for. */
final class Intrinsics {
  private static final Set<String> LOCKING =
      Set.of("lock", "lockInterruptibly", "tryLock", "unlock");
  private static final Set<String> CLOCKS = Set.of("nanoTime", "currentTimeMillis");
  private static final Set<String> ATOMIC_READS = Set.of("get", "getAcquire", "getOpaque");
  private static final Set<String> RAW_READS =
      Set.of("getReferenceAcquire", "getReferenceVolatile");
  private static final Set<Class<?>> ATOMIC_ARRAYS =
      Set.of(AtomicReferenceArray.class, AtomicIntegerArray.class, AtomicLongArray.class);

  private Intrinsics() {}

  /**
   * Returns a handle that can be adapted to the type of the method's copy, or null.
   *
   * @param accesses {@link Polled} or {@link Tracked}
   */
  static @Nullable MethodHandle find(Member method, MethodType type, Class<?> accesses)
      throws ReflectiveOperationException {
    Class<?> holder = method.holder();
    String name = method.name();
    if ((holder == ReentrantLock.class || holder == ReentrantReadWriteLock.ReadLock.class)
        && LOCKING.contains(name)) {
      return Handles.ofStatic(Locking.class, name, type);
    } else if (holder == System.class && name.equals("arraycopy")) {
      return Handles.ofStatic(accesses, name, type);
    } else if (holder == System.class && CLOCKS.contains(name)) {
      return Handles.after(
          Handles.ofStatic(
              Volatiles.class, "beforeClock", MethodType.methodType(void.class, Attempt.class)),
          Handles.ignoringAttempt(
              Handles.ofStatic(holder, name, MethodType.methodType(long.class))));
    } else if (holder == Array.class && name.equals("newArray")) {
      return Handles.ofStatic(Making.class, "array", type);
    } else if (ATOMIC_ARRAYS.contains(holder) && ATOMIC_READS.contains(name)) {
      return atomicElement(holder, type);
    }
    return null;
  }

  private static MethodHandle atomicElement(Class<?> holder, MethodType type)
      throws ReflectiveOperationException {
    boolean references = !type.returnType().isPrimitive();
    MethodHandle array =
        Privileges.trusted().findGetter(holder, "array", type.returnType().arrayType());
    MethodHandle load =
        references
            ? Handles.ofStatic(Volatiles.class, "loadReferenceElement", type)
            : Handles.ofStatic(Volatiles.class, "loadElement", type.changeReturnType(long.class));
    return MethodHandles.filterArguments(load, 0, array.asType(MethodType.genericMethodType(1)));
  }

  /** The same for a call of the JDK's internal {@code Unsafe}, from code that is known to check. */
  static @Nullable MethodHandle findRaw(Class<?> caller, MethodInsnNode call, MethodType type) {
    if (caller != ConcurrentHashMap.class || !RAW_READS.contains(call.name)) {
      return null;
    }
    return MethodHandles.dropArguments(
        Handles.ofStatic(Volatiles.class, "loadReference", type.dropParameterTypes(0, 1)),
        0,
        Object.class);
  }

  /** The same for the calls with which any of the JDK's code makes and fills a string's array. */
  static @Nullable MethodHandle findMaking(MethodInsnNode call, MethodType type) {
    MethodType withoutReceiver = type.dropParameterTypes(0, 1);
    MethodHandle found = null;
    if (call.name.equals("allocateUninitializedArray")) {
      found = Handles.ofStatic(Making.class, "array", withoutReceiver);
    } else if (call.name.equals("putByte") && call.desc.equals("(Ljava/lang/Object;JB)V")) {
      found =
          Handles.ofStatic(
              Making.class, "putByte", withoutReceiver.changeParameterType(2, int.class));
    }
    return found == null ? null : MethodHandles.dropArguments(found, 0, Object.class);
  }
}
