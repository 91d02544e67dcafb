package dev.homefree.bench.run.scheme;

import dev.homefree.Tx;
import java.util.function.Consumer;

/** What separates a workload's phases. */
public interface Barrier {
  int parties();

  /** Runs {@code phase} as if all parties had arrived first. It may run more than once. */
  void arrive(Consumer<Tx> phase);

  /** Where to charge for computation. */
  Meter meter();

  /** For one thread, which has nobody to wait for. */
  record Alone(Guard guard) implements Barrier {
    @Override
    public int parties() {
      return 1;
    }

    @Override
    public void arrive(Consumer<Tx> phase) {
      guard.call(
          tx -> {
            phase.accept(tx);
            return true;
          });
    }

    @Override
    public Meter meter() {
      return guard.meter();
    }
  }
}
