package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.TxFunction;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The handle of {@code atomically}: any engine's handle, with an undo log. Stores go straight
 * through, and are undone by further stores, so this works alike on an attempt that buffers and on
 * one that holds the lock.
 *
 * <p>Loads are recorded only once the body has retried. It is then run again at once, to learn what
 * it depends on.
 */
final class AtomicTx extends SectionAccess {
  static final long FOR_EVER = Long.MAX_VALUE;

  private final ThreadState state;

  /** Each location's value from before its first store in a level. */
  private final WriteBuffer undo = new WriteBuffer();

  private final WriteBuffer loads = new WriteBuffer();

  /** The further locks that it holds. */
  final List<LockCore> adopted = new ArrayList<>();

  // Of the running attempt; null between attempts, so that an idle thread keeps nothing alive.
  private @Nullable SectionAccess inner;
  private @Nullable LockCore lock;

  /** Where the innermost level's part of the undo log begins. */
  private int levelStart;

  private boolean irrevocable;
  private long waitedNanos;

  /** Stays set while the body unwinds, since it may swallow the error. */
  boolean retrying;

  boolean recording;

  /** The soonest that one of its retries times out. */
  long patienceNanos;

  AtomicTx(ThreadState state) {
    super(state);
    this.state = state;
  }

  void open(SectionAccess handle, LockCore first, long waited) {
    inner = handle;
    lock = first;
    waitedNanos = waited;
    patienceNanos = FOR_EVER;
    irrevocable = false;
    retrying = false;
    track();
  }

  /** Lets go of the attempt, and of the further locks. */
  void finish() {
    expire();
    inner = null;
    lock = null;
    undo.clear();
    loads.clear();
    while (!adopted.isEmpty()) {
      adopted.remove(adopted.size() - 1).explicit().unlock();
    }
  }

  private SectionAccess inner() {
    return requireNonNull(inner);
  }

  /** Runs the body as a level that is undone if it throws or retries. */
  <T extends @Nullable Object> T level(TxFunction<? extends T, ?> body) {
    throwIfRetrying();
    int outerStart = levelStart;
    int effects = state.effectCount();
    levelStart = undo.seal();
    try {
      T result = Effects.<T>applyUnchecked(body, this);
      throwIfRetrying();
      return result;
    } catch (Throwable thrown) {
      // An engine drops a doomed attempt's stores itself.
      if (!isDoomed()) {
        state.takeEffects(effects);
        rollBack();
      }
      throwIfRetrying();
      throw thrown;
    } finally {
      levelStart = outerStart;
    }
  }

  private void rollBack() {
    if (undo.size() == levelStart) {
      return;
    }
    for (int entry = undo.size() - 1; entry >= levelStart; entry--) {
      Location at = undo.locationAt(entry);
      storeThrough(
          at.slot(),
          at.base(),
          at.index(),
          undo.addressAt(entry),
          undo.bitsAt(entry),
          undo.refAt(entry));
    }
    undo.truncate(levelStart);
  }

  /**
   * For an attempt that has retried while recording, and been undone. It may have loaded its own
   * stores, so it looks again.
   */
  Sleeper newSleeper() {
    for (int entry = 0; entry < loads.size(); entry++) {
      Location at = loads.locationAt(entry);
      remember(loads, at.slot(), at.base(), at.index(), loads.addressAt(entry));
    }
    return new Sleeper(loads);
  }

  private void remember(WriteBuffer log, Slot slot, Object base, int index, long address) {
    if (slot.holdsReferences()) {
      log.put(
          slot,
          base,
          index,
          address,
          0,
          this.<@Nullable Object>loadThrough(
              slot, base, index, address, slot.loadRef(base, index)));
    } else {
      log.put(
          slot,
          base,
          index,
          address,
          loadBitsThrough(slot, base, index, address, slot.loadBits(base, index)),
          null);
    }
  }

  @Override
  public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    beforeLoad(slot, base, index, address);
    return loadBitsThrough(slot, base, index, address, justRead);
  }

  @Override
  public <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    beforeLoad(slot, base, index, address);
    return this.<T>loadThrough(slot, base, index, address, justRead);
  }

  private void beforeLoad(Slot slot, Object base, int index, long address) {
    throwIfRetrying();
    if (recording) {
      loads.put(slot, base, index, address, 0, null);
    }
  }

  private long loadBitsThrough(Slot slot, Object base, int index, long address, long justRead) {
    return inner().admitsLoad() ? justRead : inner().loadBits(slot, base, index, address, justRead);
  }

  private <T extends @Nullable Object> T loadThrough(
      Slot slot, Object base, int index, long address, T justRead) {
    return inner().admitsLoad()
        ? justRead
        : inner().<T>loadRef(slot, base, index, address, justRead);
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    throwIfRetrying();
    if (undo.find(base, address) < levelStart) {
      remember(undo, slot, base, index, address);
    }
    storeThrough(slot, base, index, address, bits, ref);
  }

  private void storeThrough(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    if (inner().admitsStore()) {
      slot.store(base, index, bits, ref);
    } else {
      inner().store(slot, base, index, address, bits, ref);
    }
  }

  @Override
  public void retry() {
    checkRevocable("retry");
    retrying = true;
    throw Abort.SIGNAL;
  }

  @Override
  public void retryFor(Duration timeout) {
    checkRevocable("retryFor");
    long nanos = TimeUnit.NANOSECONDS.convert(requireNonNull(timeout, "timeout"));
    if (nanos > waitedNanos) {
      patienceNanos = Math.min(patienceNanos, nanos - waitedNanos);
      retry();
    }
  }

  @Override
  public <T extends @Nullable Object, X extends Exception> T orElse(
      TxFunction<? extends T, ? extends X> first, TxFunction<? extends T, ? extends X> second) {
    checkRevocable("orElse");
    requireNonNull(second, "second");
    try {
      return this.<T>level(requireNonNull(first, "first"));
    } catch (Abort abort) {
      if (!retrying || isDoomed()) {
        throw abort;
      }
    }
    retrying = false;
    return this.<T>level(second);
  }

  private void checkRevocable(String operation) {
    checkUsable();
    throwIfRetrying();
    if (irrevocable) {
      throw new IllegalStateException(
          "cannot "
              + operation
              + " after irrevocable(), or after taking a lock by hand: what followed must run only once");
    }
  }

  private void throwIfRetrying() {
    if (retrying) {
      throw Abort.SIGNAL;
    }
  }

  /**
   * Makes a nested section part of this one, if it can. Another lock is held to the end, since its
   * data may yet have to be put back.
   */
  boolean adopt(LockCore other) {
    // A class initializer's writes must stand, whatever becomes of this section.
    if (!(other.mutex() instanceof Mutex mutex) || Bystanders.standBeforeDriver(1)) {
      return false;
    }
    if (mutex.machine() != null
        && mutex.machine() != ((Mutex) requireNonNull(lock).mutex()).machine()) {
      throw new IllegalStateException(
          other.name() + " is on a machine that the enclosing atomically is not on");
    }
    hold(other);
    return true;
  }

  void hold(LockCore other) {
    throwIfRetrying();
    if (other != lock && !adopted.contains(other)) {
      boolean wasIrrevocable = irrevocable;
      inner().irrevocable();
      Headroom.require();
      other.explicit().lock();
      adopted.add(other);
      irrevocable = wasIrrevocable;
    }
  }

  @Override
  public void irrevocable() {
    checkUsable();
    throwIfRetrying();
    inner().irrevocable();
    irrevocable = true;
  }

  @Override
  protected void beforeBypass() {
    throwIfRetrying();
    inner().beforeBypass();
    irrevocable = true;
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return inner().isSpeculative();
  }

  @Override
  protected Abort abortExplicitly(int code) {
    inner().abort(code);
    return Abort.SIGNAL;
  }

  @Override
  public boolean isDoomed() {
    return inner().isDoomed();
  }

  @Override
  public boolean hasBufferedWrites() {
    return inner().hasBufferedWrites();
  }

  @Override
  public void doom(AbortCause cause) {
    inner().doom(cause);
  }

  @Override
  protected void beginHolding() {
    throw new AssertionError("its inner handle holds the lock");
  }
}
