package dev.homefree.internal.base.loop;

import dev.homefree.internal.base.section.Effects;
import dev.homefree.internal.base.section.ThreadState;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The threads that have joined one chain, apart from its caller. */
final class Helpers {
  /** How long an iteration has to end by itself, once its loop is cancelled or over. */
  static final long GRACE_NANOS = 100_000_000;

  private final Chain chain;

  // Guarded by this.
  private final Set<Thread> members = new HashSet<>();
  private boolean closed;
  private boolean interrupted;
  private @Nullable Throwable failure;

  /** The number of members. Writing it releases a departing helper's work to the caller. */
  private volatile int count;

  Helpers(Chain chain) {
    this.chain = chain;
  }

  void help() {
    // A pool may run this on a thread that is in the middle of something, even of this loop.
    if (Thread.currentThread() == chain.caller || ThreadState.current().isInSection() || !join()) {
      return;
    }
    Throwable thrown = null;
    try {
      new Worker(chain).runEpochs();
    } catch (Throwable broken) {
      thrown = broken;
      chain.stop();
    } finally {
      leave(thrown);
      chain.host.wake();
    }
  }

  private synchronized boolean join() {
    boolean joined = !closed && members.add(Thread.currentThread());
    count = members.size();
    return joined;
  }

  private synchronized void leave(@Nullable Throwable thrown) {
    failure = failure != null ? failure : thrown;
    if (interrupted) {
      // It was meant for the body, and not for the pool's next task.
      Thread.interrupted();
    }
    members.remove(Thread.currentThread());
    count = members.size();
  }

  /**
   * For the caller. A helper that is blocked in an iteration that nobody wants any more is
   * interrupted.
   */
  void awaitDeparture() {
    synchronized (this) {
      closed = true;
    }
    chain.await(() -> count == 0 || chain.isStopped());
    while (count > 0) {
      // The wait puts the status aside, and restores it.
      chain.host.await(() -> count == 0, GRACE_NANOS);
      if (count > 0 && (chain.caller.isInterrupted() || chain.hasFinished())) {
        chain.host.await(() -> count == 0, chain.hasFinished() ? 0 : GRACE_NANOS);
        interruptAll();
      }
    }
  }

  private synchronized void interruptAll() {
    interrupted = true;
    members.forEach(Thread::interrupt);
  }

  synchronized void rethrowFailure() {
    if (failure != null) {
      Effects.<RuntimeException>rethrow(failure);
    }
  }

  /**
   * Makes the trace of an exception that a helper threw go on with the calling thread's own stack.
   */
  static void showCaller(Throwable thrown) {
    StackTraceElement[] theirs = thrown.getStackTrace();
    for (int depth = 0; depth < theirs.length; depth++) {
      if (theirs[depth].getClassName().equals(Helpers.class.getName())) {
        StackTraceElement[] ours = new Throwable().getStackTrace();
        thrown.setStackTrace(
            Stream.concat(Stream.of(theirs).limit(depth), Stream.of(ours).skip(1))
                .toArray(StackTraceElement[]::new));
        return;
      }
    }
  }
}
