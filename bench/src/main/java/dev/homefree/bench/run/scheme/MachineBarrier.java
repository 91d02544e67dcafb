package dev.homefree.bench.run.scheme;

import dev.homefree.Tx;
import dev.homefree.machine.Machine;
import dev.homefree.machine.SpeculativeBarrier;
import java.util.function.Consumer;

/** A machine's barrier, which early threads either run past or wait at. */
public record MachineBarrier(
    Machine machine, SpeculativeBarrier barrier, int parties, Meter meter, boolean speculative)
    implements Barrier {

  MachineBarrier(Machine machine, MachineSetup setup, boolean speculative) {
    this(
        machine,
        machine.newSpeculativeBarrier(setup.threads()),
        setup.threads(),
        setup.clock().meterOn(machine),
        speculative);
  }

  @Override
  public void arrive(Consumer<Tx> phase) {
    if (speculative) {
      barrier.arrive(phase);
    } else {
      barrier.arrive(tx -> {});
      phase.accept(machine.tx());
    }
  }
}
