package dev.homefree.internal.fast.loop;

import dev.homefree.internal.base.loop.EpochTx;
import dev.homefree.internal.base.loop.Worker;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The fast engine's handle. A speculative epoch reads memory as it finds it and logs the values,
 * and the homefree one works in place with no tracking at all. Threads share nothing per access,
 * and an epoch is squashed only if a word that it read has really changed.
 */
final class FastEpochTx extends EpochTx {
  FastEpochTx(ThreadState state, Worker worker) {
    super(state, worker);
  }

  @Override
  protected boolean beginWatching() {
    return true;
  }

  @Override
  protected void routeHomefree() {
    writeThrough();
  }

  @Override
  protected long readBits(Slot slot, Object base, int index, long address, long justRead) {
    if (!speculating) {
      return slot.loadBits(base, index);
    }
    epoch.loads.addBits(slot, base, index, justRead);
    return justRead;
  }

  @Override
  protected @Nullable Object readRef(
      Slot slot, Object base, int index, long address, @Nullable Object justRead) {
    if (!speculating) {
      return slot.loadRef(base, index);
    }
    epoch.loads.addRef(slot, base, index, justRead);
    return justRead;
  }

  @Override
  protected void storeInPlace(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    // As in Access.admitsStore.
    VarHandle.releaseFence();
    slot.store(base, index, bits, ref);
  }

  @Override
  protected void writeBack(WriteBuffer stores, int from, int to) {
    // As in Access.admitsStore.
    VarHandle.releaseFence();
    for (int entry = from; entry < to; entry++) {
      stores.writeBack(entry);
    }
  }
}
