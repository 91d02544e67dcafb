package dev.homefree.internal.loop;

import dev.homefree.SquashCause;
import dev.homefree.internal.machine.EpochCache;
import dev.homefree.internal.memory.Abort;
import dev.homefree.internal.memory.Slot;
import dev.homefree.internal.memory.WriteBuffer;
import dev.homefree.internal.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** A machine's handle. Every access goes through the core's cache, which finds the violations. */
final class MachineEpochTx extends EpochTx {
  private final EpochCache cache;
  private final boolean suspendsOnOverflow;

  MachineEpochTx(ThreadState state, Worker worker, EpochCache cache, boolean suspendsOnOverflow) {
    super(state, worker);
    this.cache = cache;
    this.suspendsOnOverflow = suspendsOnOverflow;
  }

  @Override
  boolean beginWatching() {
    return cache.beginSpeculating(chain.identity, epoch.number);
  }

  @Override
  void checkWatched() {
    EpochCache.Violation violation = cache.readMail();
    if (violation != null) {
      squash(
          violation.location() == null ? SquashCause.CAPACITY : SquashCause.DEPENDENCE,
          violation.location());
    }
  }

  @Override
  void endWatching(boolean committed) {
    cache.endSpeculating(committed);
  }

  @Override
  void routeHomefree() {
    cache.beginHomefree(chain.identity, epoch.number);
    track();
  }

  @Override
  void beforeAccess(Slot slot, Object base, int index, long address, boolean write) {
    cache.announce(slot, base, index, address, write);
  }

  @Override
  long readBits(Slot slot, Object base, int index, long address, long justRead) {
    long value;
    do {
      prepareToRead(slot, base, index, address);
      value = slot.loadBits(base, index);
    } while (!cache.confirmLoad(address));
    return value;
  }

  @Override
  @Nullable Object readRef(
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
      if (cache.markLoaded(address, slot, base, index)) {
        return;
      }
      overflow();
    }
    cache.prepareHomefreeLoad(address);
  }

  @Override
  void beforeBufferedStore(Slot slot, Object base, int index, long address) {
    if (!cache.markModified(address, slot, base, index)) {
      overflow();
    }
  }

  /** Returns with the epoch homefree, or throws. */
  private void overflow() {
    if (!suspendsOnOverflow && !chain.isHead(epoch)) {
      squash(SquashCause.CAPACITY, null);
      throw Abort.SIGNAL;
    }
    suspend();
  }

  @Override
  void storeInPlace(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    cache.storeInPlace(address, () -> slot.store(base, index, bits, ref));
  }

  @Override
  void writeBack(WriteBuffer stores, int from, int to) {
    for (int entry = from; entry < to; entry++) {
      int store = entry;
      cache.storeInPlace(stores.addressAt(store), () -> stores.writeBack(store));
    }
  }

  @Override
  void retire() {
    cache.giveBack();
  }
}
