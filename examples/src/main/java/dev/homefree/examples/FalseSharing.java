package dev.homefree.examples;

import dev.homefree.ElidedLock;
import dev.homefree.Layout;
import dev.homefree.TxLong;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Two counters on one line: a write to one aborts a section that has only read the other. */
public final class FalseSharing {
  private FalseSharing() {}

  public static void main(String[] args) {
    Layout line = new Layout(64);
    TxLong hits = line.place(0, new TxLong("hits", 0));
    TxLong misses = line.place(8, new TxLong("misses", 0));
    Machine machine = Machine.builder().profile(Profile.ideal()).traceConflicts(true).build();
    ElidedLock lock = machine.newLock(Scheme.HLE_SCM, BaseLock.mcs()).named("cache");

    AtomicBoolean firstAttempt = new AtomicBoolean(true);
    lock.run(
        tx -> {
          hits.get(tx);
          if (firstAttempt.getAndSet(false)) {
            CompletableFuture.runAsync(
                    () -> misses.set(machine.tx(), 1), task -> new Thread(task).start())
                .join();
          }
        });
    System.out.print(lock.report());
  }
}
