package dev.homefree.internal.fast.plain;

import dev.homefree.internal.base.memory.OutOfLine;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The agent's log of some consecutive iterations. The agent may have been loaded beside another
 * copy of this library, so the two share only the JDK's types.
 */
final class AgentLog {
  // How soon a helper is to return: after all of its iterations, after this one, or at once.
  static final int NO_HURRY = 0;
  static final int FINISH = 1;
  static final int DROP = 2;

  private static final @Nullable Class<?> TYPE =
      Class.forName(Object.class.getModule(), "java.lang.HomefreeLookahead");

  private static final MethodHandle RUN =
      method("run", void.class, IntConsumer.class, Thread.class, int.class, int.class, long.class);
  private static final MethodHandle URGE = method("urge", void.class, int.class);
  private static final MethodHandle IS_LINKING = method("isLinking", boolean.class);
  private static final MethodHandle END = method("end", int.class);
  private static final MethodHandle COMMIT = method("commit", int.class, int.class);
  private static final MethodHandle IS_STALE = method("isStale", boolean.class);
  private static final MethodHandle OBSTACLE = method("obstacle", String.class);

  /** Null unless the agent is at work. */
  private static final @Nullable Supplier<?> FACTORY = factory();

  private final Object log = Objects.requireNonNull(FACTORY).get();

  static boolean isAvailable() {
    return FACTORY != null;
  }

  private static MethodHandle method(String name, Class<?> result, Class<?>... parameters) {
    MethodType type = MethodType.methodType(result, parameters);
    MethodType erased = type.insertParameterTypes(0, Object.class);
    try {
      return TYPE == null
          ? MethodHandles.empty(erased)
          : MethodHandles.publicLookup().findVirtual(TYPE, name, type).asType(erased);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the agent is of another release than the library", e);
    }
  }

  private static @Nullable Supplier<?> factory() {
    try {
      return TYPE == null ? null : (Supplier<?>) TYPE.getField("factory").get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the agent is of another release than the library", e);
    }
  }

  /**
   * For a helper: logs iterations, as if on the caller, giving up any that takes longer than the
   * limit.
   */
  void run(IntConsumer body, Thread caller, int from, int to, long limitNanos) {
    try {
      RUN.invokeExact(log, body, caller, from, to, limitNanos);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** For any thread: sets how soon {@link #run} is to return. */
  void urge(int level) {
    try {
      URGE.invokeExact(log, level);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** For any thread: returns whether {@link #run} is waiting for code to be copied. */
  boolean isLinking() {
    try {
      return (boolean) IS_LINKING.invokeExact(log);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** Returns the first iteration that was not logged. */
  int end() {
    try {
      return (int) END.invokeExact(log);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** Performs iterations from {@code next} on, and returns the first that it cannot, or the end. */
  int commit(int next) {
    try {
      return (int) COMMIT.invokeExact(log, next);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** Returns whether {@link #commit} stopped at an iteration that read something since changed. */
  boolean isStale() {
    try {
      return (boolean) IS_STALE.invokeExact(log);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** Returns the name of that data, or else what the iteration did that had to wait. */
  String obstacle() {
    try {
      return (String) OBSTACLE.invokeExact(log);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }
}
