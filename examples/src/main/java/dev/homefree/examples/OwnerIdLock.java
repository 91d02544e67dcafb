package dev.homefree.examples;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Cpu;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import java.util.concurrent.atomic.AtomicLong;

/** A lock of your own for a machine to elide: one word that holds its owner's number, or zero. */
public final class OwnerIdLock implements BaseLock {
  private static final long NOBODY = 0;

  private final TxLong owner = new TxLong("owner", NOBODY);
  private final AtomicLong lastId = new AtomicLong();

  private OwnerIdLock() {}

  @Override
  public Contender newContender(Cpu cpu) {
    long id = lastId.incrementAndGet();
    return new Contender() {
      @Override
      public void acquire() {
        while (!cpu.acquiring().compareAndSet(owner, NOBODY, id)) {
          cpu.spinUntil(owner, NOBODY);
        }
      }

      @Override
      public boolean tryAcquire() {
        return cpu.compareAndSet(owner, NOBODY, id);
      }

      @Override
      public void release() {
        // This puts back what the acquiring store found, so HLE can skip both.
        cpu.releasing().store(owner, NOBODY);
      }
    };
  }

  @Override
  public boolean isFree(Tx tx) {
    return owner.get(tx) == NOBODY;
  }

  @Override
  public boolean isFair() {
    return false;
  }

  public static void main(String[] args) {
    Machine machine = Machine.builder().profile(Profile.ideal()).build();
    ElidedLock lock = machine.newLock(Scheme.HLE, new OwnerIdLock());
    TxLong counter = new TxLong(0);

    lock.run(tx -> counter.set(tx, counter.get(tx) + 1));
    // An injected abort sends the second section down the fallback path.
    machine.cpu().injectAbort(AbortCause.CAPACITY, 1);
    lock.run(tx -> counter.set(tx, counter.get(tx) + 1));

    System.out.println("counter " + counter.get(machine.tx()) + ", " + lock.statistics());
  }
}
