package dev.homefree.bench.run;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.machine.Machine;
import java.util.LongSummaryStatistics;
import java.util.function.Function;

/** The sizes of a problem's sections, when one simulated core runs them with no lock. */
public record Footprint(
    LongSummaryStatistics accesses,
    LongSummaryStatistics cycles,
    LongSummaryStatistics readLines,
    LongSummaryStatistics writtenLines) {

  /** Takes the problem, length, seed and profile from a simulated trial of a lock workload. */
  public static Footprint of(Trial trial) {
    Machine machine =
        new MachineSetup(1, trial.seed(), false, Clock.SIMULATED)
            .newMachine(trial.scheme().hardware().orElseThrow());
    var footprint =
        new Footprint(
            new LongSummaryStatistics(),
            new LongSummaryStatistics(),
            new LongSummaryStatistics(),
            new LongSummaryStatistics());
    var problem = (LockProblem) trial.problem();
    SimulatedCrew.run(
        machine,
        problem.newJob(new CountingGuard(machine, footprint)),
        1,
        trial.length().operations());
    return footprint;
  }

  /** Runs each body twice, as any lock may: once to count it, and once to time it. */
  private record CountingGuard(Machine simulator, Footprint footprint) implements Guard {
    @Override
    public <T> T call(Function<Tx, T> body) {
      CountingAccess.Counts counts = CountingAccess.count(body);
      footprint.accesses.accept(counts.accesses());
      footprint.readLines.accept(counts.readLines());
      footprint.writtenLines.accept(counts.writtenLines());
      long start = simulator.cycles();
      T result = body.apply(simulator.tx());
      footprint.cycles.accept(simulator.cycles() - start);
      return result;
    }

    @Override
    public Meter meter() {
      return Clock.SIMULATED.meterOn(simulator);
    }
  }
}
