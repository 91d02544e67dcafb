package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds each thread's {@link FastSection}, in half the time that a thread-local takes. */
final class FastSections {
  private static final int SLOTS = 256;
  private static final PerThread<FastSection> OWN =
      new PerThread<>(() -> new FastSection(ThreadState.current(), FastLock.NONE));

  /**
   * By a thread's id, a section that may be its own. Racy, since only its final field is trusted.
   */
  private static final Recent[] RECENT = new Recent[SLOTS];

  private static MethodHandle lookUp =
      OutOfLine.staticMethod(
          MethodHandles.lookup(), "lookUp", MethodType.methodType(FastSection.class));

  static {
    Arrays.fill(RECENT, new Recent(null));
  }

  private static final class Recent extends WeakReference<FastSection> {
    Recent(@Nullable FastSection section) {
      super(section);
    }
  }

  private FastSections() {}

  static FastSection current() {
    Thread thread = Thread.currentThread();
    FastSection section = RECENT[slotOf(thread)].get();
    if (section != null && section.thread == thread) {
      return section;
    }
    try {
      return (FastSection) lookUp.invokeExact();
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /** Threads that share a slot do not take it from each other, or each would keep writing here. */
  @SuppressWarnings("UnusedMethod") // Called through its handle.
  private static FastSection lookUp() {
    FastSection own = OWN.get();
    int slot = slotOf(own.thread);
    FastSection present = RECENT[slot].get();
    if (present == null || !present.thread.isAlive()) {
      RECENT[slot] = new Recent(own);
    }
    return own;
  }

  private static int slotOf(Thread thread) {
    return (int) thread.getId() & (SLOTS - 1);
  }
}
