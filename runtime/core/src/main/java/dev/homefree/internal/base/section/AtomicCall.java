package dev.homefree.internal.base.section;

import dev.homefree.Tx;
import dev.homefree.TxFunction;
import dev.homefree.internal.base.memory.Abort;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code atomically}: ordinary sections of its first lock, with a sleep after each that
 * retried.
 */
public final class AtomicCall<T extends @Nullable Object> {
  private final ThreadState state = ThreadState.current();
  private final List<LockCore> locks;
  private final TxFunction<? extends T, ?> body;

  // Of the last attempt, if it retried.
  private @Nullable Sleeper sleeper;
  private List<LockCore> awaited = List.of();
  private long patienceNanos;

  private boolean hasSlept;
  private long firstSleptAt;
  private long waitedNanos;

  private AtomicCall(List<LockCore> locks, TxFunction<? extends T, ?> body) {
    this.locks = locks;
    this.body = body;
  }

  /** The locks are in the order in which to take them. */
  @SuppressWarnings("NullAway") // An attempt that did not retry has the body's result.
  public static <T extends @Nullable Object> T run(
      List<LockCore> locks, TxFunction<? extends T, ?> body) {
    AtomicCall<T> call = new AtomicCall<>(locks, body);
    while (true) {
      T result = locks.get(0).open().call(call::attempt);
      if (call.sleeper == null) {
        return result;
      }
      call.sleep(call.sleeper);
    }
  }

  private @Nullable T attempt(Tx handle) {
    sleeper = null;
    if (handle instanceof AtomicTx enclosing) {
      locks.forEach(enclosing::hold);
      return enclosing.<T>level(body);
    }
    AtomicTx tx = new AtomicTx(state, (SectionAccess) handle, locks.get(0), waitedNanos);
    if (hasSlept) {
      tx.startRecording();
    }
    return new Frame(tx).<@Nullable T>call(unused -> runUntilSettled(tx));
  }

  private @Nullable T runUntilSettled(AtomicTx tx) {
    for (int further = 1; further < locks.size(); further++) {
      tx.hold(locks.get(further));
    }
    while (true) {
      try {
        return tx.<T>level(body);
      } catch (Abort abort) {
        if (!tx.retrying || tx.isDoomed()) {
          throw abort;
        }
      }
      tx.retrying = false;
      if (tx.isRecording()) {
        sleeper = tx.newSleeper();
        awaited =
            tx.adopted.isEmpty()
                ? locks
                : Stream.concat(Stream.of(locks.get(0)), tx.adopted.stream()).toList();
        patienceNanos = tx.patienceNanos;
        return null;
      }
      tx.startRecording();
    }
  }

  private void sleep(Sleeper self) {
    for (LockCore lock : awaited) {
      if (state.isInSection() || lock.explicitHolds() > 0) {
        throw new IllegalStateException(
            "cannot retry on "
                + lock.name()
                + ": the thread holds it by lock(), or is in a section or loop that cannot be undone");
      }
    }
    Mutex first = (Mutex) locks.get(0).mutex();
    if (!hasSlept) {
      hasSlept = true;
      firstSleptAt = first.nanoTime();
    }
    try {
      awaited.forEach(lock -> enrol(self, (Mutex) lock.mutex()));
      if (!self.hasNews()) {
        first.sleep(self, patienceNanos);
      }
    } finally {
      awaited.forEach(lock -> ((Mutex) lock.mutex()).sleepers().remove(self));
    }
    if (Thread.currentThread().isInterrupted()) {
      CancellationException cancelled =
          new CancellationException("interrupted while waiting to retry on " + locks.get(0).name());
      cancelled.initCause(new InterruptedException());
      throw cancelled;
    }
    waitedNanos = first.nanoTime() - firstSleptAt;
  }

  private static void enrol(Sleeper self, Mutex mutex) {
    mutex.sleepers().add(self);
    // A writer that missed the sleeper has freed the lock before this reads it, which acquires its
    // stores. A machine's writer may
    // not have had the lock, and fences instead.
    boolean unused = mutex.isLocked();
    VarHandle.fullFence();
  }

  /** Makes the handle the thread's innermost, for nested sections to find. */
  private final class Frame extends Section {
    private final AtomicTx tx;

    Frame(AtomicTx tx) {
      super(AtomicCall.this.state, AtomicCall.this.state.innermost());
      this.tx = tx;
    }

    @Override
    protected Tx begin() {
      return tx;
    }

    @Override
    protected boolean end(@Nullable Throwable thrown) {
      if (tx.isDoomed()) {
        // Or they would be taken for a bystander's, and run.
        discardEffects();
      }
      abandon();
      return true;
    }

    @Override
    protected void abandon() {
      tx.finish();
    }

    @Override
    public SectionAccess access() {
      return tx;
    }
  }
}
