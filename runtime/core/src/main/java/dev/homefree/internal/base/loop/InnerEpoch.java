package dev.homefree.internal.base.loop;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The handle of a loop inside another's iteration. It has its own index and exit, and nothing else.
 */
final class InnerEpoch extends EpochAccess {
  private final EpochTx outer;

  private InnerEpoch(ThreadState state, EpochTx outer) {
    super(state);
    this.outer = outer;
  }

  /** Runs the loop as part of the enclosing attempt, if that is an epoch's and may take it in. */
  static boolean tryRunInside(SectionAccess enclosing, ThreadState state, Progress progress) {
    if (!(enclosing instanceof EpochTx outer)) {
      return false;
    }
    if (outer.isSpeculative() && Bystanders.standBeforeDriver(0)) {
      outer.doom(AbortCause.IRREVOCABLE);
      return false;
    }
    new InnerEpoch(state, outer).run(progress);
    return true;
  }

  private void run(Progress progress) {
    steps = progress.steps;
    try {
      while (!progress.isOver()) {
        outer.poll();
        if (outer.isWritingThrough()) {
          writeThrough();
        } else {
          track();
        }
        index = progress.next;
        progress.body.run(this, progress.next++);
        progress.exited = exiting;
      }
    } finally {
      close();
    }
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
  void defer(TxObject cell, Consumer<Tx> reduction) {
    checkUsable();
    outer.defer(cell, reduction);
  }

  @Override
  void addUndo(Runnable undo) {
    outer.addUndo(undo);
  }

  @Override
  public void awaitHomefree() {
    checkUsable();
    outer.awaitHomefree();
  }

  @Override
  public void poll() {
    checkUsable();
    outer.poll();
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return outer.isSpeculative();
  }

  @Override
  protected Abort abortExplicitly(int code) {
    return outer.abortExplicitly(code);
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
