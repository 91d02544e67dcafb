package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/** Small method-handle combinations. */
final class Handles {
  private static final MethodHandle REFUSE =
      virtual(Attempt.class, "refuse", void.class, String.class);

  private Handles() {}

  static MethodHandle virtual(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Privileges.trusted()
          .findVirtual(owner, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  static MethodHandle ofStatic(Class<?> owner, String name, MethodType type) {
    try {
      return Privileges.trusted().findStatic(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** Casts as bytecode would, which checks nothing against an interface. */
  static MethodHandle adapt(MethodHandle handle, MethodType type) {
    return MethodHandles.explicitCastArguments(handle.asFixedArity(), type);
  }

  static MethodHandle ignoringAttempt(MethodHandle original) {
    return MethodHandles.dropArguments(
        original.asFixedArity(), original.type().parameterCount(), Attempt.class);
  }

  /** Returns a handle that first gives its last argument, the attempt, to {@code check}. */
  static MethodHandle after(MethodHandle check, MethodHandle target) {
    return MethodHandles.foldArguments(target, target.type().parameterCount() - 1, check);
  }

  /** Returns a handle that polls now and then, so that no recursion on a stale view is endless. */
  static MethodHandle stepping(MethodHandle copy) {
    return guarded("step", copy, MethodHandles.empty(copy.type()));
  }

  /** Returns an entry that runs whichever of a site's two the attempt was prepared for. */
  static MethodHandle byRoute(MethodHandle tracked, MethodHandle polling) {
    return guarded("isTracked", tracked, polling);
  }

  private static MethodHandle guarded(String question, MethodHandle yes, MethodHandle no) {
    List<Class<?>> others = yes.type().parameterList().subList(0, yes.type().parameterCount() - 1);
    MethodHandle ask =
        MethodHandles.dropArguments(virtual(Attempt.class, question, boolean.class), 0, others);
    return MethodHandles.guardWithTest(ask, yes, no);
  }

  static MethodHandle refusing(MethodType type, String reason) {
    return after(MethodHandles.insertArguments(REFUSE, 1, reason), MethodHandles.empty(type));
  }

  /** Passes on what a handle threw, which cannot be a checked exception. */
  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return (RuntimeException) thrown;
  }
}
