package dev.homefree.internal.fast.lock;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** One thread's attempt on the read side of a read-write lock: polling, with no way to write. */
final class ReadTx extends PollingTx {
  private static final WriteBuffer NO_WRITES = new WriteBuffer();

  private ReadCore lock;
  private boolean holding;

  ReadTx(ThreadState state, ReadCore lock) {
    super(state);
    this.lock = lock;
    watch(lock.real());
  }

  void bind(ReadCore next) {
    lock = next;
    watch(next.real());
  }

  void beginPolling(long version) {
    poll(version);
  }

  /** Takes the tracked route, where loads are simply confirmed and stores can be refused. */
  @Override
  protected void beginHolding() {
    holding = true;
    track();
  }

  /** Closes the attempt and returns its path, or returns null if it is doomed. */
  @Nullable SectionPath commit() {
    if (holding) {
      holding = false;
      close();
      return SectionPath.LOCKED;
    }
    if (isPolled() && isSnapshotCurrent()) {
      close();
      return SectionPath.READ_ONLY;
    }
    doom(AbortCause.CONFLICT);
    return null;
  }

  @Override
  boolean holdsLock() {
    return holding;
  }

  @Override
  public void irrevocable() {
    checkUsable();
    throwIfDoomed();
    if (holding) {
      return;
    }
    if (!lock.tryLockAt(snapshot())) {
      throw abort(AbortCause.IRREVOCABLE);
    }
    beginHolding();
  }

  @Override
  protected void beforeFirstStore() {
    throw writeRefused();
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    throwIfDoomed();
    throw writeRefused();
  }

  private IllegalStateException writeRefused() {
    return new IllegalStateException("cannot write in a read section of " + lock.name());
  }

  @Override
  protected boolean confirmLoad(long address) {
    return holding;
  }

  @Override
  protected void prepareLoad(long address) {
    throw Abort.SIGNAL;
  }

  @Override
  protected WriteBuffer writes() {
    return NO_WRITES;
  }

  @Override
  public boolean hasBufferedWrites() {
    return false;
  }
}
