package dev.homefree.bench.run;

import dev.homefree.bench.Names;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.SchemeChoice;
import dev.homefree.bench.workload.Problem;
import java.io.Serializable;

/**
 * One configuration to measure: a row of the output.
 *
 * @param report whether to trace conflicts and keep the lock's or loop's report
 */
public record Trial(
    String workload,
    Problem problem,
    SchemeChoice scheme,
    int threads,
    Length length,
    long seed,
    boolean report,
    Clock clock)
    implements Serializable {

  /** A trial in real time. */
  public Trial(
      String workload,
      Problem problem,
      SchemeChoice scheme,
      int threads,
      Length length,
      long seed,
      boolean report) {
    this(workload, problem, scheme, threads, length, seed, report, Clock.REAL);
  }

  MachineSetup machineSetup() {
    return new MachineSetup(threads, seed, report, clock);
  }

  /** Tells this trial from the others of its run, in progress lines and messages. */
  public String describe() {
    var text = new StringBuilder(workload + " " + scheme.schemeName());
    scheme.commit().ifPresent(commit -> text.append(" commit=").append(Names.of(commit)));
    scheme.baseLock().ifPresent(lock -> text.append(" lock=").append(Names.of(lock)));
    text.append(" threads=").append(threads);
    problem.parameters().forEach((name, value) -> text.append(" " + name + "=" + value));
    return text.toString();
  }
}
