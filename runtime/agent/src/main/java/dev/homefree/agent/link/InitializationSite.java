package dev.homefree.agent.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;

/** A site that makes the attempt the owner for as long as some class has yet to be initialized. */
final class InitializationSite extends MutableCallSite {
  private static final MethodHandle CHOOSE =
      Handles.virtual(InitializationSite.class, "choose", MethodHandle.class);

  private final Class<?> needed;
  private final MethodHandle untilThen;
  private final Target ready;

  /** Makes a handle only when it is wanted. */
  interface Target {
    MethodHandle get() throws ReflectiveOperationException;
  }

  private InitializationSite(
      Class<?> needed, MethodType type, MethodHandle untilThen, Target ready) {
    super(type);
    this.needed = needed;
    this.untilThen = Handles.adapt(untilThen, type);
    this.ready = ready;
  }

  /**
   * Returns a handle of the given type.
   *
   * @param asWritten what to run as the owner; it does not take the attempt
   */
  static MethodHandle of(Class<?> needed, MethodType type, Target asWritten, Target ready)
      throws ReflectiveOperationException {
    if (Members.isInitialized(needed)) {
      return ready.get();
    }
    MethodHandle untilThen =
        Handles.afterOwning(asWritten.get(), "initializes " + needed.getName());
    InitializationSite site = new InitializationSite(needed, type, untilThen, ready);
    site.setTarget(
        MethodHandles.foldArguments(MethodHandles.exactInvoker(type), CHOOSE.bindTo(site)));
    return site.dynamicInvoker();
  }

  MethodHandle choose() throws ReflectiveOperationException {
    if (!Members.isInitialized(needed)) {
      return untilThen;
    }
    MethodHandle target = Handles.adapt(ready.get(), type());
    setTarget(target);
    return target;
  }
}
