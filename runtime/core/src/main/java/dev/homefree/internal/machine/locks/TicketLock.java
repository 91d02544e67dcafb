package dev.homefree.internal.machine.locks;

import dev.homefree.Layout;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Cpu;

/**
 * The ticket lock (the thesis's algorithms 4 and 5). The textbook release advances {@code owner}
 * and leaves {@code next} changed, so it cannot be elided. The adjusted one first tries to hand its
 * ticket back, which works exactly when nobody has drawn another.
 */
public final class TicketLock implements BaseLock {
  private final boolean adjusted;
  private final TxLong next;
  private final TxLong owner;

  public TicketLock(boolean adjusted) {
    this.adjusted = adjusted;
    Layout line = new Layout(2 * Long.BYTES);
    next = line.place(0, new TxLong("ticket.next", 0));
    owner = line.place(Long.BYTES, new TxLong("ticket.owner", 0));
  }

  @Override
  public Contender newContender(Cpu cpu) {
    return new Contender() {
      private long ticket;

      @Override
      public void acquire() {
        ticket = cpu.acquiring().getAndAdd(next, 1);
        cpu.spinUntil(owner, ticket);
      }

      @Override
      public boolean tryAcquire() {
        ticket = owner.get(cpu.tx());
        return next.get(cpu.tx()) == ticket && cpu.compareAndSet(next, ticket, ticket + 1);
      }

      @Override
      public void release() {
        if (!adjusted || !cpu.releasing().compareAndSet(next, ticket + 1, ticket)) {
          cpu.releasing().getAndAdd(owner, 1);
        }
      }
    };
  }

  /** Reads {@code owner} first: it only grows and never passes {@code next}. */
  @Override
  public boolean isFree(Tx tx) {
    return owner.get(tx) == next.get(tx);
  }

  @Override
  public boolean isFair() {
    return true;
  }
}
