package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.LoopEvent;
import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.ArrayRange;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's handle in a loop. While it speculates, its stores go to the epoch's journal and its
 * exposed loads, those of words that the epoch has not written, go to the engine to be watched.
 */
public abstract class EpochTx extends EpochAccess {
  /** The most that an epoch may log or buffer before it has to wait for its turn. */
  static final int MAX_ENTRIES = 1 << 16;

  // A body that had swallowed these would be too big to be compiled a second time, for its
  // SoloEpoch.
  private static MethodHandle bitsLoader = outOfLine("trackBits", long.class, long.class);
  private static MethodHandle refLoader = outOfLine("trackRef", Object.class, Object.class);
  private static MethodHandle storer =
      outOfLine("trackStore", void.class, long.class, Object.class);
  private static MethodHandle deferrer =
      OutOfLine.method(
          MethodHandles.lookup(),
          EpochTx.class,
          "trackReduction",
          MethodType.methodType(void.class, Object.class, long.class, Consumer.class));

  public final Chain chain;
  final Worker worker;
  private final boolean checksValues;

  /** The running epoch; in a sequential stretch, one that stays empty. */
  public Context epoch = new Context();

  public boolean speculating;

  public EpochTx(ThreadState state, Worker worker) {
    super(state);
    this.worker = worker;
    this.chain = worker.chain;
    this.steps = chain.progress.steps;
    this.checksValues = chain.loop.engine.checksValues();
  }

  private static MethodHandle outOfLine(String name, Class<?> result, Class<?>... values) {
    MethodType location =
        MethodType.methodType(result, Slot.class, Object.class, int.class, long.class);
    return OutOfLine.method(
        MethodHandles.lookup(), EpochTx.class, name, location.appendParameterTypes(values));
  }

  /** Readies the engine to watch an attempt, or returns false if it cannot. */
  protected abstract boolean beginWatching();

  /** Squashes the epoch if the engine has seen a violation. */
  protected void checkWatched() {}

  protected void beginSubThread() {}

  /**
   * Forgets what was watched from the squashed sub-thread on, and returns that one, or an earlier.
   */
  protected int rewindWatching() {
    return epoch.squashedFrom;
  }

  /** Commits without touching memory, or returns false if the engine cannot. */
  protected boolean commitLazily() {
    return false;
  }

  /** Makes memory hold what has been committed, and nothing else. */
  protected void updateMemory() {}

  protected void beforeWriteBack() {}

  protected void afterWriteBack() {}

  /** Returns whether an ordinary load sees earlier epochs' uncommitted stores. */
  protected boolean forwardsImplicitly() {
    return false;
  }

  /** Tells the engine of a load that the epoch's own store answers. */
  protected void beforeOwnLoad() {}

  /** Sends accesses to memory. */
  protected abstract void routeHomefree();

  /** Tells the engine of any tracked access, before anything else is done about it. */
  protected void beforeAccess(Slot slot, Object base, int index, long address, boolean write) {}

  protected abstract long readBits(Slot slot, Object base, int index, long address, long justRead);

  protected abstract @Nullable Object readRef(
      Slot slot, Object base, int index, long address, @Nullable Object justRead);

  /** Tells the engine of a store about to be buffered. It may leave the epoch homefree. */
  protected void beforeBufferedStore(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {}

  protected abstract void storeInPlace(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref);

  /** Performs the buffered stores from entry {@code from} up to {@code to}. */
  protected abstract void writeBack(WriteBuffer stores, int from, int to);

  /** The same for the results of reductions, which no other epoch has heard of. */
  protected void writeResults(WriteBuffer results, int from, int to) {
    writeBack(results, from, to);
  }

  protected final LoopCounts counts() {
    return worker.counts;
  }

  /** Gives back what the thread took from the engine. */
  protected void retire() {}

  final boolean beginSpeculating() {
    speculating = beginWatching();
    if (speculating) {
      track();
    }
    return speculating;
  }

  /** Undoes {@link #expire}. */
  final void reopen() {
    if (speculating) {
      track();
    } else {
      routeHomefree();
    }
  }

  @Override
  protected final void beginHolding() {
    speculating = false;
    routeHomefree();
  }

  @Override
  public final long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    try {
      return (long) bitsLoader.invokeExact(this, slot, base, index, address, justRead);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  final long trackBits(Slot slot, Object base, int index, long address, long justRead) {
    beforeAccess(slot, base, index, address, false);
    int entry = findOwnStore(base, address);
    if (entry != WriteBuffer.ABSENT) {
      beforeOwnLoad();
      long own = epoch.journal.stores.bitsAt(entry);
      if (epoch.journal.precedesEffects(entry)) {
        epoch.loads.addBits(slot, base, index, own);
      }
      return own;
    }
    Predictor predictor = chain.offenders == null ? null : predictorFor(slot, base, index);
    if (predictor == null) {
      long bits = readBits(slot, base, index, address, justRead);
      if (keepsWatched()) {
        epoch.watched.addBits(slot, base, index, bits);
      }
      return bits;
    }
    counts().count(LoopEvent.PREDICTED_LOAD, 1);
    long guess = predictor.predict(epoch.number);
    epoch.loads.addBits(slot, base, index, guess);
    return guess;
  }

  /**
   * Deals with a load that has caused squashes: returns a confident predictor, or may wait until
   * homefree.
   */
  private @Nullable Predictor predictorFor(Slot slot, Object base, int index) {
    Offenders.Entry listed =
        speculating ? requireNonNull(chain.offenders).find(slot, base, index) : null;
    if (listed != null && listed.predictor().isConfident()) {
      return listed.predictor();
    }
    if (listed != null && chain.loop.mechanisms.synchronizes()) {
      counts().count(LoopEvent.SYNCHRONIZED_LOAD, 1);
      becomeHomefree();
    }
    return null;
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // A location only ever holds its own type.
  public final <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    try {
      return (T) refLoader.invokeExact(this, slot, base, index, address, justRead);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  final @Nullable Object trackRef(
      Slot slot, Object base, int index, long address, @Nullable Object justRead) {
    beforeAccess(slot, base, index, address, false);
    int entry = findOwnStore(base, address);
    if (entry != WriteBuffer.ABSENT) {
      beforeOwnLoad();
      Object own = epoch.journal.stores.refAt(entry);
      if (epoch.journal.precedesEffects(entry)) {
        epoch.loads.addRef(slot, base, index, own);
      }
      return own;
    }
    if (chain.offenders != null) {
      predictorFor(slot, base, index);
    }
    Object ref = readRef(slot, base, index, address, justRead);
    if (keepsWatched()) {
      epoch.watched.addRef(slot, base, index, ref);
    }
    return ref;
  }

  private boolean keepsWatched() {
    return !checksValues && speculating && epoch.watched.size() < MAX_ENTRIES;
  }

  @Override
  public final boolean loadRange(ArrayRange range, Object into, int at) {
    if (!buffersRange(range)) {
      return false;
    }
    RangeCopies.Copy copy = epoch.ranges.copy(range, range.array(), range.from());
    epoch.loads.addBits(copy, range.array(), range.from(), 1);
    System.arraycopy(copy.values(), 0, into, at, range.length());
    return true;
  }

  @Override
  public final boolean storeRange(ArrayRange range, Object source, int at) {
    if (!buffersRange(range)) {
      return false;
    }
    RangeCopies.Copy copy = epoch.ranges.copy(range, source, at);
    epoch.ranges.noteStored(range);
    // An address of its own keeps the entry from being taken for the first element's.
    epoch.journal.stores.put(copy, range.array(), range.from(), ~range.address(), 0, null);
    return true;
  }

  /** A range that meets the epoch's own stores goes element by element. */
  private boolean buffersRange(ArrayRange range) {
    if (!checksValues || !makeRoom()) {
      return false;
    }
    return epoch.ranges.hasRoomFor(range)
        && !epoch.ranges.overlapsStored(range.address(), range.endAddress())
        && !(epoch.journal.size() > epoch.ranges.storedCount() && epoch.journal.touches(range));
  }

  private int findOwnStore(Object base, long address) {
    return staysSpeculative(base, address)
        ? epoch.journal.stores.find(base, address)
        : WriteBuffer.ABSENT;
  }

  @Override
  public final void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    try {
      storer.invokeExact(this, slot, base, index, address, bits, ref);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  final void trackStore(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    beforeAccess(slot, base, index, address, true);
    if (staysSpeculative(base, address)) {
      beforeBufferedStore(slot, base, index, address, bits, ref);
    }
    if (speculating) {
      epoch.journal.stores.put(slot, base, index, address, bits, ref);
    } else {
      storeInPlace(slot, base, index, address, bits, ref);
    }
  }

  /** What precedes every access. Returns whether the epoch is speculative after it. */
  private boolean staysSpeculative(Object base, long address) {
    if (makeRoom()
        && (epoch.journal.isReduced(base, address)
            || epoch.ranges.overlapsStored(address, address + 1))) {
      // Its value is not known until the pending reductions, or the range, have been applied.
      becomeHomefree();
    }
    return speculating;
  }

  private boolean makeRoom() {
    if (speculating) {
      checkAttempt();
      if (speculating && isFull()) {
        suspend();
      }
    }
    return speculating;
  }

  /**
   * What came after an effect cannot be checked until that has run, and may go on for ever until
   * then.
   */
  private void checkAttempt() {
    throwIfSquashed();
    if (!epoch.journal.parts.isEmpty() && chain.isHead(epoch)) {
      worker.commitMidIteration();
    }
  }

  final boolean isFull() {
    return epoch.loads.size() + epoch.journal.size() >= MAX_ENTRIES;
  }

  protected final void suspend() {
    worker.counts.suspensions++;
    becomeHomefree();
  }

  @Override
  public final void poll() {
    checkUsable();
    if (speculating) {
      checkAttempt();
    }
  }

  protected final void throwIfSquashed() {
    if (!stands()) {
      throw Abort.SIGNAL;
    }
  }

  /** Returns whether the attempt may still commit. For the token's holder, that is final. */
  final boolean stands() {
    // The token is read first: whatever made the epoch stale was done before it was passed.
    boolean head = chain.isHead(epoch);
    if (epoch.generation != chain.generation()) {
      epoch.squash(SquashCause.CHAIN, null, 0);
    }
    checkWatched();
    int stale = head ? epoch.loads.findStale(epoch.loadsBeforeEffects()) : -1;
    if (stale >= 0) {
      Location location = epoch.loads.locationAt(stale);
      boolean predicted =
          chain.loop.mechanisms.predictsValues()
              && requireNonNull(chain.offenders)
                      .find(location.slot(), location.base(), location.index())
                  != null;
      epoch.squash(
          predicted ? SquashCause.MISPREDICTION : SquashCause.DEPENDENCE,
          location,
          epoch.subThreadOfLoad(stale));
    }
    if (head && !checksValues && chain.mayHaveBypassed(epoch)) {
      // The engine has not seen the stores of a section or an effect, so the values themselves must
      // do.
      updateMemory();
      epoch.checkWatchedValues(epoch.journal.part(0, epoch).watched());
    }
    chain.noticeInterrupt();
    return epoch.squash == null && !chain.isStopped();
  }

  /** Squashes the running sub-thread, for something that it did itself. */
  final void squash(SquashCause cause) {
    epoch.squash(cause, null, epoch.subThread());
  }

  @Override
  final void addUndo(Runnable undo) {
    epoch.addUndo(index, undo);
  }

  @Override
  public final void awaitHomefree() {
    checkUsable();
    becomeHomefree();
    chain.noteBypass();
  }

  @Override
  protected final void beforeBypass() {
    chain.noteBypass();
  }

  private void becomeHomefree() {
    if (speculating) {
      throwIfSquashed();
      worker.commitMidIteration();
    }
  }

  @Override
  final Outbox.@Nullable Signal receive(TxObject cell, Slot cells) {
    checkUsable();
    if (!chain.forwards) {
      chain.forwards = true;
    }
    if (findOwnStore(cell, cell.address()) != WriteBuffer.ABSENT || !speculating) {
      return null;
    }
    Outbox.Signal signal = new Reception(chain, epoch, cell).await();
    throwIfSquashed();
    if (forwardsImplicitly()) {
      return null;
    }
    if (signal != null && cell instanceof TxRef<?>) {
      epoch.loads.addRef(cells, cell, 0, signal.ref());
    } else if (signal != null) {
      epoch.loads.addBits(cells, cell, 0, signal.bits());
    }
    return signal;
  }

  @Override
  final void send(TxObject cell, long bits, @Nullable Object ref) {
    if (index + 1 == epoch.end && !epoch.isEmpty()) {
      chain.host.beforeMessage();
      epoch.outbox.post(epoch, cell, bits, ref);
      chain.host.wake();
    } else {
      epoch.outbox.withhold();
    }
  }

  @Override
  public final void defer(Object base, long address, Consumer<Tx> reduction) {
    try {
      deferrer.invokeExact(this, base, address, reduction);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  final void trackReduction(Object base, long address, Consumer<Tx> reduction) {
    checkUsable();
    if (makeRoom()
        && !epoch.ranges.overlapsStored(address, address + 1)
        && (epoch.journal.isReduced(base, address)
            || epoch.journal.stores.find(base, address) == WriteBuffer.ABSENT)) {
      epoch.journal.defer(base, address, reduction);
    } else {
      reduction.accept(this);
    }
  }

  @Override
  public final boolean isSpeculative() {
    checkUsable();
    return speculating;
  }

  @Override
  public final boolean isDoomed() {
    return speculating && (epoch.squash != null || chain.isStopped());
  }

  @Override
  public final boolean hasBufferedWrites() {
    return speculating && epoch.journal.size() > 0;
  }

  @Override
  public final void doom(AbortCause cause) {
    squash(SquashCause.EXPLICIT);
  }

  @Override
  protected final Abort abortExplicitly(int code) {
    squash(SquashCause.EXPLICIT);
    return Abort.SIGNAL;
  }
}
