package dev.homefree.internal.machine.tls;

import dev.homefree.LoopEvent;
import dev.homefree.SquashCause;
import dev.homefree.internal.base.loop.EpochTx;
import dev.homefree.internal.base.loop.Worker;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.EpochCache;
import org.jspecify.annotations.Nullable;

/** A machine's handle. Every access goes through the core's cache, which finds the violations. */
final class CoherenceEpochTx extends EpochTx {
  private final EpochCache cache;
  private final EpochCache.Options options;

  CoherenceEpochTx(ThreadState state, Worker worker, EpochCache cache, EpochCache.Options options) {
    super(state, worker);
    this.cache = cache;
    this.options = options;
  }

  @Override
  protected boolean beginWatching() {
    return cache.beginSpeculating(chain.identity, epoch.number);
  }

  @Override
  protected void checkWatched() {
    EpochCache.Violation violation = cache.readMail();
    if (violation != null) {
      epoch.squash(
          violation.location() == null ? SquashCause.CAPACITY : SquashCause.DEPENDENCE,
          violation.location(),
          violation.subThread());
    }
  }

  @Override
  protected int rewindWatching() {
    cache.rewind(epoch.squashedFrom);
    return epoch.squashedFrom;
  }

  @Override
  protected void beforeWriteBack() {
    cache.endSpeculating(true);
  }

  @Override
  protected void routeHomefree() {
    cache.beginHomefree(chain.identity, epoch.number);
    track();
  }

  @Override
  protected void beforeAccess(Slot slot, Object base, int index, long address, boolean write) {
    cache.announce(slot, base, index, address, write);
  }

  @Override
  protected long readBits(Slot slot, Object base, int index, long address, long justRead) {
    long value;
    do {
      prepareToRead(slot, base, index, address);
      value = slot.loadBits(base, index);
    } while (!cache.confirmLoad(address));
    return value;
  }

  @Override
  protected @Nullable Object readRef(
      Slot slot, Object base, int index, long address, @Nullable Object justRead) {
    Object value;
    do {
      prepareToRead(slot, base, index, address);
      value = slot.loadRef(base, index);
    } while (!cache.confirmLoad(address));
    return value;
  }

  private void prepareToRead(Slot slot, Object base, int index, long address) {
    if (speculating) {
      throwIfSquashed();
      if (cache.markLoaded(address, new Location(slot, base, index), epoch.subThread())) {
        return;
      }
      overflow();
    }
    cache.prepareHomefreeLoad(address);
  }

  @Override
  protected void beforeBufferedStore(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    Location location = new Location(slot, base, index);
    // A silent store stays in the buffer, and is looked at again when it is written back.
    if (!isSilent(location, bits, ref)
        && !cache.markModified(address, location, epoch.subThread())) {
      overflow();
    }
  }

  private boolean isSilent(Location location, long bits, @Nullable Object ref) {
    boolean silent = options.silentStores() && location.holds(bits, ref);
    counts().count(LoopEvent.SILENT_STORE, silent ? 1 : 0);
    return silent;
  }

  /** Returns with the epoch homefree, or throws. */
  private void overflow() {
    if (!options.suspendsOnOverflow() && !chain.isHead(epoch)) {
      epoch.squash(SquashCause.CAPACITY, null, 0);
      throw Abort.SIGNAL;
    }
    suspend();
  }

  @Override
  protected void storeInPlace(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    if (!isSilent(new Location(slot, base, index), bits, ref)) {
      cache.storeInPlace(address, () -> slot.store(base, index, bits, ref));
    }
  }

  @Override
  protected void writeBack(WriteBuffer stores, int from, int to) {
    for (int entry = from; entry < to; entry++) {
      int store = entry;
      if (!options.silentStores()
          || !stores.locationAt(store).holds(stores.bitsAt(store), stores.refAt(store))) {
        cache.storeInPlace(stores.addressAt(store), () -> stores.writeBack(store));
      }
    }
  }

  @Override
  protected void retire() {
    counts().count(LoopEvent.SPILL, cache.spills());
    cache.giveBack();
  }
}
