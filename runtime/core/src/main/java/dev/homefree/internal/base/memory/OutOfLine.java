package dev.homefree.internal.base.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Keeps a rare path out of its callers' compiled code, for a few nanoseconds a call.
 *
 * <p>The JIT inlines any call that has run a hundred times, however rarely. An accessor that has
 * swallowed its slow path is then too big to be inlined itself, and its fast path runs at half
 * speed for good. But the JIT cannot see through a method handle in a field that is not final.
 */
public final class OutOfLine {
  private OutOfLine() {}

  /** Returns a handle on {@code owner}'s own code for a method. Keep it in a field not final. */
  public static MethodHandle method(
      MethodHandles.Lookup caller, Class<?> owner, String name, MethodType type) {
    try {
      return caller.findSpecial(owner, name, type, caller.lookupClass());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** The same for one of the caller's static methods. */
  public static MethodHandle staticMethod(
      MethodHandles.Lookup caller, String name, MethodType type) {
    try {
      return caller.findStatic(caller.lookupClass(), name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** Passes on what a handle threw, whatever it is. */
  @SuppressWarnings("unchecked")
  public static <X extends Throwable> RuntimeException unchecked(Throwable thrown) throws X {
    throw (X) thrown;
  }
}
