package dev.homefree.bench.papers.chunks;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.machine.Machine;
import java.util.ArrayList;
import java.util.Optional;
import java.util.function.Function;

/**
 * Runs each section as a bare chunk. A lock's word would put its directory module in every commit.
 */
record ChunkGuard(Machine simulator) implements Guard {
  @Override
  public <T> T call(Function<Tx, T> body) {
    var result = new ArrayList<T>(1);
    simulator
        .chunks()
        .transaction(
            tx -> {
              result.clear();
              result.add(body.apply(tx));
            });
    return result.get(0);
  }

  @Override
  public Optional<Machine> machine() {
    return Optional.of(simulator);
  }

  @Override
  public Meter meter() {
    return Clock.SIMULATED.meterOn(simulator);
  }
}
