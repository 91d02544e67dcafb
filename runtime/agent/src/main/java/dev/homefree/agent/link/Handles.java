package dev.homefree.agent.link;

import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Small method-handle combinations. */
final class Handles {
  private static final MethodHandle OWN =
      virtual(Speculation.class, "own", void.class, String.class);
  private static final MethodHandle RESTART =
      virtual(Speculation.class, "ownByRestarting", void.class, String.class);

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

  static MethodHandle ofStatic(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return Privileges.trusted()
          .findStatic(owner, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** Casts as bytecode would, which checks nothing against an interface. */
  static MethodHandle adapt(MethodHandle handle, MethodType type) {
    return MethodHandles.explicitCastArguments(handle, type);
  }

  static MethodHandle ignoringAttempt(MethodHandle original) {
    return MethodHandles.dropArguments(
        original, original.type().parameterCount(), Speculation.class);
  }

  static MethodHandle afterOwning(MethodHandle original, String reason) {
    return after(MethodHandles.insertArguments(OWN, 1, reason), original);
  }

  static MethodHandle afterRestarting(MethodHandle original, String reason) {
    return after(MethodHandles.insertArguments(RESTART, 1, reason), original);
  }

  private static MethodHandle after(MethodHandle first, MethodHandle original) {
    return MethodHandles.foldArguments(
        ignoringAttempt(original), original.type().parameterCount(), first);
  }
}
