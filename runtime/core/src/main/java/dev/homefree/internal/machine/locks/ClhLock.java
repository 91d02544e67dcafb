package dev.homefree.internal.machine.locks;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxRef;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Cpu;

/**
 * The queue lock of Craig, Landin and Hagersten (the thesis's algorithms 6 and 7). The textbook
 * release leaves {@code tail} changed, so it cannot be elided. The adjusted one first tries to
 * swing it back to the predecessor, which works exactly when nobody has queued.
 *
 * <p>A thread that hands its node on makes a new one, where the original takes over its
 * predecessor's. A released node then stays released, which is what makes {@code tryAcquire} safe.
 */
public final class ClhLock implements BaseLock {
  private static final long RELEASED = 0;
  private static final long LOCKED = 1;

  private final boolean adjusted;
  private final TxRef<TxLong> tail = new TxRef<>("clh.tail", node(RELEASED));

  public ClhLock(boolean adjusted) {
    this.adjusted = adjusted;
  }

  private static TxLong node(long state) {
    return new TxLong("clh.node", state);
  }

  @Override
  public Contender newContender(Cpu cpu) {
    return new Contender() {
      private TxLong mine = node(LOCKED);
      private TxLong predecessor = mine;

      @Override
      public void acquire() {
        predecessor = cpu.acquiring().swap(tail, mine);
        cpu.spinUntil(predecessor, RELEASED);
      }

      @Override
      public boolean tryAcquire() {
        predecessor = tail.get(cpu.tx());
        return predecessor.get(cpu.tx()) == RELEASED && cpu.compareAndSet(tail, predecessor, mine);
      }

      @Override
      public void release() {
        if (!adjusted || !cpu.releasing().compareAndSet(tail, mine, predecessor)) {
          cpu.releasing().store(mine, RELEASED);
          mine = node(LOCKED);
        }
      }
    };
  }

  @Override
  public boolean isFree(Tx tx) {
    return tail.get(tx).get(tx) == RELEASED;
  }

  @Override
  public boolean isFair() {
    return true;
  }
}
