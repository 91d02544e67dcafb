package dev.homefree.internal.machine.locks;

import static java.util.Objects.requireNonNull;

import dev.homefree.Layout;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxRef;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Cpu;
import org.jspecify.annotations.Nullable;

/**
 * Mellor-Crummey and Scott's queue lock (the thesis's algorithm 2). It elides as it is, but once
 * waiters queue it never looks free again: the avalanche.
 */
public final class McsLock implements BaseLock {
  private static final long GO = 0;
  private static final long WAIT = 1;

  private final TxRef<@Nullable Node> tail = new TxRef<@Nullable Node>("mcs.tail", null);

  @Override
  public Contender newContender(Cpu cpu) {
    return new Node(cpu);
  }

  @Override
  public boolean isFree(Tx tx) {
    return tail.get(tx) == null;
  }

  @Override
  public boolean isFair() {
    return true;
  }

  private final class Node implements Contender {
    private final Cpu cpu;
    private final TxLong signal = new TxLong("mcs.node.signal", GO);
    private final TxRef<@Nullable Node> next = new TxRef<@Nullable Node>("mcs.node.next", null);

    Node(Cpu cpu) {
      this.cpu = cpu;
      Layout line = new Layout(2 * Long.BYTES);
      line.place(0, signal);
      line.place(Long.BYTES, next);
    }

    private void reset() {
      signal.set(cpu.tx(), WAIT);
      next.set(cpu.tx(), null);
    }

    @Override
    public void acquire() {
      reset();
      Node predecessor = cpu.acquiring().swap(tail, this);
      if (predecessor != null) {
        predecessor.next.set(cpu.tx(), this);
        cpu.spinUntil(signal, GO);
      }
    }

    @Override
    public boolean tryAcquire() {
      reset();
      return isFree(cpu.tx()) && cpu.compareAndSet(tail, null, this);
    }

    @Override
    public void release() {
      Tx tx = cpu.tx();
      if (next.get(tx) == null) {
        if (cpu.releasing().compareAndSet(tail, this, null)) {
          return;
        }
        cpu.spinUntil(() -> next.get(tx) != null);
      }
      requireNonNull(next.get(tx)).signal.set(tx, GO);
    }
  }
}
