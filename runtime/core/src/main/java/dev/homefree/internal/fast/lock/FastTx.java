package dev.homefree.internal.fast.lock;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.Backoff;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * One thread's attempt on a default lock, in any {@link Mode}.
 *
 * <p>Invariant: every value that the body has been given was current at {@code snapshot()}, a
 * moment when the lock was free. Polling keeps it by aborting when the word moves. Buffering keeps
 * it by moving the snapshot past commits that the {@link CommitLog} shows to be harmless. An
 * attempt that wrote nothing is serialized at its snapshot; one that wrote, when it takes the
 * mutex.
 *
 * <p>All stores reach memory under the mutex, and all loads are checked after they happen. So a
 * section that unlinks data is followed by no late write to it, and an attempt that is still
 * looking at that data aborts before it can use what it sees.
 *
 * <p>An attempt never waits for the mutex without a bound, since the body may hold monitors.
 */
final class FastTx extends PollingTx {
  /** Enough for a commit in progress to finish. A real owner would abort the attempt anyway. */
  private static final int ROUNDS_TO_OUTWAIT_COMMIT = Backoff.FIRST_SLEEP + 8;

  // Nearly every contended lock tries buffering once, while its code is still interpreted and slow.
  private static MethodHandle trackedLoadBits = trackedLoad("loadBits", long.class);
  private static MethodHandle trackedLoadRef = trackedLoad("loadRef", Object.class);

  private final WriteBuffer writes = new WriteBuffer();

  // Made by the first buffering attempt.
  private @Nullable ReadSet reads;
  private @Nullable CommitLog log;

  /** Whether a direct attempt began speculatively and reached the lock only by writing. */
  private boolean upgraded;

  FastTx(ThreadState state, VersionedMutex mutex) {
    super(state);
    watch(mutex);
  }

  private static MethodHandle trackedLoad(String name, Class<?> value) {
    MethodType type =
        MethodType.methodType(value, Slot.class, Object.class, int.class, long.class, value);
    return OutOfLine.method(MethodHandles.lookup(), Access.class, name, type);
  }

  void bind(VersionedMutex next) {
    watch(next);
  }

  private VersionedMutex mutex() {
    return (VersionedMutex) watched();
  }

  void beginPolling(long version) {
    poll(version);
  }

  void beginBuffering(long version, CommitLog currentLog) {
    if (reads == null) {
      reads = new ReadSet();
    }
    if (log != currentLog) {
      log = currentLog;
    }
    reads.clear();
    advanceSnapshot(version);
    track();
  }

  @Override
  protected void beginHolding() {
    upgraded = false;
    goDirect();
  }

  /**
   * The common ending, kept apart so that it stays small: closes an undisturbed polling attempt.
   */
  boolean closeIfReadOnly() {
    if (isPolled() && isSnapshotCurrent()) {
      close();
      return true;
    }
    return false;
  }

  boolean hasUpgraded() {
    return isDirect() && upgraded;
  }

  /**
   * Ends any other attempt. Returns null if it is doomed; otherwise closes it and returns its path.
   * On every path but the read-only one, the thread then has the mutex.
   */
  @Nullable SectionPath commit() {
    SectionPath path;
    if (isDirect()) {
      path = upgraded ? SectionPath.UPGRADED : SectionPath.LOCKED;
    } else if (isPolled() || isDoomed() || !(hasBufferedWrites() ? publish() : catchUp())) {
      doom(AbortCause.CONFLICT);
      writes.clear();
      return null;
    } else {
      path = hasBufferedWrites() ? SectionPath.BUFFERED : SectionPath.READ_ONLY;
    }
    close();
    return path;
  }

  /** Apart from {@link #commit}, so that it can wait until the mutex has been released. */
  void forgetWrites() {
    writes.clear();
  }

  private boolean publish() {
    if (!lockAtFreshSnapshot()) {
      return false;
    }
    writes.writeBack();
    requireNonNull(log).record(snapshot(), writes);
    mutex().skip(writes.size() - 1);
    return true;
  }

  /** Takes the mutex with the reads still valid, or dooms the attempt and returns false. */
  private boolean lockAtFreshSnapshot() {
    IdleStrategy backoff = null;
    for (int round = 0; round < ROUNDS_TO_OUTWAIT_COMMIT && catchUp(); round++) {
      if (mutex().tryLockAt(snapshot())) {
        return true;
      }
      backoff = backoff != null ? backoff : Backoff.start();
      backoff.idle();
    }
    doom(AbortCause.LOCK_BUSY);
    return false;
  }

  /** Moves the snapshot to the present, or dooms the attempt and returns false. */
  private boolean catchUp() {
    // Orders the attempt's loads before the reads of the word, as a poll would.
    VarHandle.acquireFence();
    long version = awaitFree();
    if (VersionWord.isHeld(version)) {
      doom(AbortCause.LOCK_BUSY);
    } else if (requireNonNull(log).spares(requireNonNull(reads), snapshot(), version)) {
      advanceSnapshot(version);
    } else {
      doom(AbortCause.CONFLICT);
    }
    return !isDoomed();
  }

  private long awaitFree() {
    long version = mutex().version();
    if (VersionWord.isHeld(version)) {
      IdleStrategy backoff = Backoff.start();
      for (int round = 0;
          VersionWord.isHeld(version) && round < ROUNDS_TO_OUTWAIT_COMMIT;
          round++) {
        backoff.idle();
        version = mutex().version();
      }
    }
    return version;
  }

  @Override
  protected void beforeFirstStore() {
    if (!mutex().tryLockAt(snapshot())) {
      throw abort(AbortCause.CONFLICT);
    }
    upgraded = true;
    goDirectAt(snapshot() + 1);
  }

  @Override
  public void irrevocable() {
    checkUsable();
    if (isDirect()) {
      upgraded = false;
      return;
    }
    throwIfDoomed();
    if (!(isPolled() ? mutex().tryLockAt(snapshot()) : lockAtFreshSnapshot())) {
      throw abort(AbortCause.IRREVOCABLE);
    }
    beginHolding();
    writes.writeBack();
    writes.clear();
  }

  @Override
  public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    try {
      return (long) trackedLoadBits.invokeExact(this, slot, base, index, address, justRead);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // The handle's type is the erased one.
  public <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    try {
      return (T) trackedLoadRef.invokeExact(this, slot, base, index, address, (Object) justRead);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  @Override
  protected boolean confirmLoad(long address) {
    if (isDoomed() || !isSnapshotCurrent()) {
      return false;
    }
    requireNonNull(reads).add(CommitLog.keyOf(address));
    return true;
  }

  @Override
  protected void prepareLoad(long address) {
    if (isDoomed() || !catchUp()) {
      throw Abort.SIGNAL;
    }
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    throwIfDoomed();
    writes.put(slot, base, index, address, bits, ref);
  }

  @Override
  protected WriteBuffer writes() {
    return writes;
  }

  @Override
  public boolean hasBufferedWrites() {
    return writes.size() > 0;
  }
}
