package dev.homefree.internal.base.loop;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The handle of a loop inside an iteration or a section. It has its own index and exit. Its
 * accesses are the enclosing handle's, so whatever watches or refuses those does the same for
 * these.
 */
final class InnerEpoch extends EpochAccess {
  private final ThreadState state;
  private final SectionAccess outer;

  /** The same handle, if it is an iteration's. */
  private final @Nullable EpochTx iteration;

  /** When the enclosing loop was first seen to be cancelled; zero before. */
  private long cancelledAt;

  private InnerEpoch(ThreadState state, SectionAccess outer) {
    super(state);
    this.state = state;
    this.outer = outer;
    this.iteration = outer instanceof EpochTx epoch ? epoch : null;
  }

  /**
   * Runs the loop as part of the enclosing attempt, unless a bystander in a doomed one has called
   * it.
   */
  static boolean tryRunInside(SectionAccess enclosing, ThreadState state, Progress progress) {
    if (!(enclosing instanceof EpochTx)) {
      state.stopSpeculating(0);
      if (enclosing.isSpeculative()) {
        return false;
      }
    } else if (enclosing.isSpeculative() && Bystanders.standBeforeDriver(0)) {
      enclosing.doom(AbortCause.IRREVOCABLE);
      return false;
    }
    new InnerEpoch(state, enclosing).run(progress);
    return true;
  }

  private void run(Progress progress) {
    steps = progress.steps;
    long first = progress.next;
    try {
      while (!progress.isOver()
          && !(progress.isBetweenIterations(progress.next) && isCancelled())) {
        iterate(progress);
      }
    } finally {
      close();
      // An iteration's own loops are part of it, and it may run again.
      progress.counts.nonSpeculative += iteration == null ? progress.next - first : 0;
    }
  }

  private void iterate(Progress progress) {
    if (iteration != null) {
      iteration.poll();
    }
    if (outer.isWritingThrough()) {
      writeThrough();
    } else {
      track();
    }
    int effects = state.effectCount();
    index = progress.next;
    try {
      progress.body.run(this, progress.next++);
    } catch (Throwable thrown) {
      runEffects(effects, thrown);
      throw thrown;
    }
    progress.exited = exiting;
    runEffects(effects, null);
  }

  /** Inside a section, effects wait for it to end, as all of its effects do. */
  private void runEffects(int before, @Nullable Throwable thrown) {
    if (iteration != null && state.effectCount() != before && !iteration.isDoomed()) {
      close();
      iteration.worker.flushEffects(thrown);
    }
  }

  /** A short loop is left to finish, so that the enclosing iteration is whole. */
  private boolean isCancelled() {
    if (iteration == null) {
      return Thread.currentThread().isInterrupted();
    }
    if (!iteration.chain.isEnding() || iteration.isSpeculative()) {
      return false;
    }
    cancelledAt = cancelledAt != 0 ? cancelledAt : System.nanoTime();
    boolean overdue = System.nanoTime() - cancelledAt > Helpers.GRACE_NANOS;
    iteration.chain.progress.cancelledInside |= overdue;
    return overdue;
  }

  @Override
  public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    return outer.admitsLoad() ? justRead : outer.loadBits(slot, base, index, address, justRead);
  }

  @Override
  public <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    return outer.admitsLoad() ? justRead : outer.loadRef(slot, base, index, address, justRead);
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    if (outer.admitsStore()) {
      slot.store(base, index, bits, ref);
    } else {
      outer.store(slot, base, index, address, bits, ref);
    }
  }

  @Override
  Outbox.@Nullable Signal receive(TxObject cell, Slot cells) {
    return null;
  }

  @Override
  void send(TxObject cell, long bits, @Nullable Object ref) {}

  @Override
  public void defer(Object base, long address, Consumer<Tx> reduction) {
    checkUsable();
    outer.defer(base, address, reduction);
  }

  /** Only an iteration can still be speculative. */
  @Override
  void addUndo(Runnable undo) {
    Objects.requireNonNull(iteration).addUndo(undo);
  }

  @Override
  public void awaitHomefree() {
    checkUsable();
    outer.irrevocable();
  }

  @Override
  public void poll() {
    checkUsable();
    if (iteration != null) {
      iteration.poll();
    }
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return outer.isSpeculative();
  }

  @Override
  protected Abort abortExplicitly(int code) {
    return Objects.requireNonNull(iteration).abortExplicitly(code);
  }

  @Override
  public boolean isDoomed() {
    return outer.isDoomed();
  }

  @Override
  public boolean hasBufferedWrites() {
    return outer.hasBufferedWrites();
  }

  @Override
  public void doom(AbortCause cause) {
    outer.doom(cause);
  }

  @Override
  protected void beginHolding() {
    throw new AssertionError("an inner loop is no section of its own");
  }
}
