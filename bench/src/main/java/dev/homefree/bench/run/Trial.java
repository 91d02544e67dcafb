package dev.homefree.bench.run;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LoopEngine;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.SchemeChoice;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Problem;
import java.io.Serializable;
import java.util.Map;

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

  /** What {@code --set} and a profile's file have changed, of the things that bear on it. */
  public Map<String, String> settings() {
    return scheme.hardware().map(Hardware::settings).orElse(Map.of());
  }

  /**
   * Builds its lock or loop and throws that away, so that settings which do not go together are
   * refused before any run.
   */
  public void checkSettings() {
    try {
      if (scheme instanceof LoopScheme loop && loop.onMachine()) {
        loop.newEngine(machineSetup()).ifPresent(LoopEngine::close);
      } else if (scheme instanceof Synchronization sections && sections.baseLock().isPresent()) {
        sections.newGuard(machineSetup());
      }
      scheme.hardware().ifPresent(Hardware::profile);
    } catch (IllegalStateException refusal) {
      throw new UsageException(describe() + ": " + refusal.getMessage());
    }
  }

  /** Tells this trial from the others of its run, in progress lines and messages. */
  public String describe() {
    var text = new StringBuilder(workload + " " + scheme.schemeName());
    scheme.commit().ifPresent(commit -> text.append(" commit=").append(Names.of(commit)));
    scheme.baseLock().ifPresent(lock -> text.append(" lock=").append(lock.lockName()));
    text.append(" threads=").append(threads);
    problem.parameters().forEach((name, value) -> text.append(" " + name + "=" + value));
    settings().forEach((key, value) -> text.append(" " + key + "=" + value));
    return text.toString();
  }
}
