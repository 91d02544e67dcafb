package dev.homefree.examples;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.experiment.Options;
import dev.homefree.experiment.Worker;
import dev.homefree.experiment.Workload;
import java.util.List;
import java.util.stream.Stream;

/** A workload of your own for {@code homefree run}: transfers among {@code --size} accounts. */
public final class Transfers implements Workload {
  private List<TxLong> accounts = List.of();

  @Override
  public void setUp(Options options) {
    accounts = Stream.generate(() -> new TxLong("account", 0)).limit(options.size(64)).toList();
  }

  @Override
  public boolean step(Worker worker) {
    TxLong from = accounts.get(worker.random().nextInt(accounts.size()));
    TxLong to = accounts.get(worker.random().nextInt(accounts.size()));
    worker.run(
        tx -> {
          from.set(tx, from.get(tx) - 1);
          worker.compute(200);
          to.set(tx, to.get(tx) + 1);
        });
    return true;
  }

  @Override
  public void verify() {
    long total = accounts.stream().mapToLong(account -> account.get(Tx.plain())).sum();
    if (total != 0) {
      throw new AssertionError("the accounts add up to " + total);
    }
  }
}
