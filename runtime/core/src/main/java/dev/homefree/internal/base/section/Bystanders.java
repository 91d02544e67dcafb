package dev.homefree.internal.base.section;

import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;

/**
 * Code that happens to run beneath an attempt, and runs once whatever becomes of it: a class
 * initializer, or a task that the thread helps with while it waits for a future. An abort thrown
 * through one would break it for good, and a write buffered in one would be lost. So the slow paths
 * that could do either look at the stack first.
 */
public final class Bystanders {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.SHOW_HIDDEN_FRAMES);

  private Bystanders() {}

  /** Returns whether one lies above the next retry loop, after skipping some loops. */
  public static boolean standBeforeDriver(int driversToSkip) {
    return WALKER.walk(
        frames -> {
          int drivers = 0;
          boolean inTask = false;
          Iterator<StackWalker.StackFrame> walk = frames.iterator();
          while (walk.hasNext() && drivers <= driversToSkip) {
            StackWalker.StackFrame frame = walk.next();
            // A task that the body invokes is its own.
            if (isInitializer(frame)
                || (inTask && !is(frame, ForkJoinTask.class, "invoke"))
                || is(frame, CompletableFuture.class, "postComplete")) {
              return true;
            }
            inTask = is(frame, ForkJoinTask.class, "doExec");
            drivers += is(frame, Section.class, "run") || is(frame, Section.class, "call") ? 1 : 0;
          }
          return false;
        });
  }

  /** Returns whether the calling thread is anywhere inside a class initializer. */
  public static boolean isInitializing() {
    return WALKER.walk(frames -> frames.anyMatch(Bystanders::isInitializer));
  }

  private static boolean isInitializer(StackWalker.StackFrame frame) {
    return frame.getMethodName().equals("<clinit>");
  }

  private static boolean is(StackWalker.StackFrame frame, Class<?> type, String method) {
    return frame.getClassName().equals(type.getName()) && frame.getMethodName().equals(method);
  }
}
