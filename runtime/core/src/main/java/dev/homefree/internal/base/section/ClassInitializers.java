package dev.homefree.internal.base.section;

import java.util.Iterator;

/**
 * A class initializer runs once, whatever becomes of the attempt that set it off. An abort thrown
 * through one would break its class for good, and a write buffered in one would be lost. So the
 * slow paths that could do either look at the stack first.
 */
public final class ClassInitializers {
  private ClassInitializers() {}

  /** Returns whether an initializer lies above the next retry loop, after skipping some loops. */
  public static boolean standBeforeDriver(int driversToSkip) {
    return StackWalker.getInstance(StackWalker.Option.SHOW_HIDDEN_FRAMES)
        .walk(
            frames -> {
              int drivers = 0;
              Iterator<StackWalker.StackFrame> walk = frames.iterator();
              while (walk.hasNext() && drivers <= driversToSkip) {
                StackWalker.StackFrame frame = walk.next();
                if (isDriver(frame)) {
                  drivers++;
                } else if (frame.getMethodName().equals("<clinit>")) {
                  return true;
                }
              }
              return false;
            });
  }

  /** Returns whether the calling thread is anywhere inside an initializer. */
  public static boolean isRunning() {
    return standBeforeDriver(Integer.MAX_VALUE);
  }

  private static boolean isDriver(StackWalker.StackFrame frame) {
    return frame.getClassName().equals(Section.class.getName())
        && (frame.getMethodName().equals("run") || frame.getMethodName().equals("call"));
  }
}
