package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.TxFunction;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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

  private final SectionAccess inner;
  private final LockCore lock;
  private final long waitedNanos;
  private final UndoLog undo = new UndoLog();

  /** Null until it records. */
  private @Nullable WriteBuffer loads;

  /** The further locks that it holds. */
  List<LockCore> adopted = List.of();

  private boolean irrevocable;

  /** Stays set while the body unwinds, since it may swallow the error. */
  boolean retrying;

  /** The soonest that one of its retries times out. */
  long patienceNanos = FOR_EVER;

  AtomicTx(ThreadState state, SectionAccess inner, LockCore lock, long waitedNanos) {
    super(state);
    this.state = state;
    this.inner = inner;
    this.lock = lock;
    this.waitedNanos = waitedNanos;
    trackStoresOf(inner);
  }

  boolean isRecording() {
    return loads != null;
  }

  void startRecording() {
    loads = new WriteBuffer();
    track();
  }

  /** Lets go of the further locks. */
  void finish() {
    expire();
    for (int last = adopted.size() - 1; last >= 0; last--) {
      adopted.get(last).explicit().unlock();
    }
  }

  /** Runs the body as a level that is undone if it throws or retries. */
  <T extends @Nullable Object> T level(TxFunction<? extends T, ?> body) {
    throwIfRetrying();

    int effects = state.effectCount();
    UndoLog.Entry mark = undo.mark();
    try {
      T result = Effects.<T>applyUnchecked(body, this);
      throwIfRetrying();
      return result;
    } catch (Throwable thrown) {
      // An engine drops a doomed attempt's stores itself.
      if (!isDoomed()) {
        state.takeEffects(effects);
        undo.cutTo(
            mark,
            old ->
                storeThrough(
                    old.slot(), old.base(), old.index(), old.address(), old.bits(), old.ref()));
      }
      throwIfRetrying();
      throw thrown;
    }
  }

  /**
   * For an attempt that has retried while recording, and been undone. It may have loaded its own
   * stores, so it looks again.
   */
  Sleeper newSleeper() {
    WriteBuffer seen = requireNonNull(loads);
    for (int entry = 0; entry < seen.size(); entry++) {
      Location at = seen.locationAt(entry);
      long address = seen.addressAt(entry);
      seen.put(
          at.slot(),
          at.base(),
          at.index(),
          address,
          currentBits(at.slot(), at.base(), at.index(), address),
          currentRef(at.slot(), at.base(), at.index(), address));
    }
    return new Sleeper(seen);
  }

  private long currentBits(Slot slot, Object base, int index, long address) {
    return slot.holdsReferences()
        ? 0
        : loadBitsThrough(slot, base, index, address, slot.loadBits(base, index));
  }

  private @Nullable Object currentRef(Slot slot, Object base, int index, long address) {
    return slot.holdsReferences()
        ? this.<@Nullable Object>loadThrough(slot, base, index, address, slot.loadRef(base, index))
        : null;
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
    if (loads != null) {
      loads.put(slot, base, index, address, 0, null);
    }
  }

  private long loadBitsThrough(Slot slot, Object base, int index, long address, long justRead) {
    return inner.admitsLoad() ? justRead : inner.loadBits(slot, base, index, address, justRead);
  }

  private <T extends @Nullable Object> T loadThrough(
      Slot slot, Object base, int index, long address, T justRead) {
    return inner.admitsLoad() ? justRead : inner.<T>loadRef(slot, base, index, address, justRead);
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    throwIfRetrying();
    if (!undo.has(base, address)) {
      undo.add(
          slot,
          base,
          index,
          address,
          currentBits(slot, base, index, address),
          currentRef(slot, base, index, address));
    }
    storeThrough(slot, base, index, address, bits, ref);
    if (loads == null) {
      // The store may have taken the lock, and so moved the version that loads go by.
      trackStoresOf(inner);
    }
  }

  private void storeThrough(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    if (inner.admitsStore()) {
      slot.store(base, index, bits, ref);
    } else {
      inner.store(slot, base, index, address, bits, ref);
    }
  }

  @Override
  public void retry() {
    checkRevocable("retry");
    retrying = true;
    track();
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
    if (mutex.machine() != null && mutex.machine() != ((Mutex) lock.mutex()).machine()) {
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
      inner.irrevocable();
      Headroom.require();
      other.explicit().lock();
      adopted = Stream.concat(adopted.stream(), Stream.of(other)).toList();
      irrevocable = wasIrrevocable;
    }
  }

  @Override
  public void irrevocable() {
    checkUsable();
    throwIfRetrying();
    inner.irrevocable();
    irrevocable = true;
  }

  @Override
  protected void beforeBypass() {
    throwIfRetrying();
    inner.beforeBypass();
    irrevocable = true;
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return inner.isSpeculative();
  }

  @Override
  protected Abort abortExplicitly(int code) {
    inner.abort(code);
    return Abort.SIGNAL;
  }

  @Override
  public boolean isDoomed() {
    return inner.isDoomed();
  }

  @Override
  public boolean hasBufferedWrites() {
    return inner.hasBufferedWrites();
  }

  @Override
  public void doom(AbortCause cause) {
    inner.doom(cause);
  }

  @Override
  protected void beginHolding() {
    throw new AssertionError("its inner handle holds the lock");
  }
}
