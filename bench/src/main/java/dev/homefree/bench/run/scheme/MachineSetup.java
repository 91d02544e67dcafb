package dev.homefree.bench.run.scheme;

import dev.homefree.machine.Machine;

/** What a run asks of its machine, apart from the profile. */
public record MachineSetup(int threads, long seed, boolean traceConflicts, Clock clock) {
  public Machine newMachine(Hardware hardware) {
    return builder(hardware).build();
  }

  Machine.Builder builder(Hardware hardware) {
    Machine.Builder builder =
        Machine.builder().profile(hardware.profile()).seed(seed).traceConflicts(traceConflicts);
    if (clock.simulated()) {
      builder.simulatedClock(true).cores(threads);
    }
    if (clock.timelineSpans() > 0) {
      builder.timeline(clock.timelineSpans());
    }
    return builder;
  }
}
