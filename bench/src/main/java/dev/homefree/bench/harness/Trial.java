package dev.homefree.bench.harness;

import dev.homefree.bench.Names;
import dev.homefree.bench.scheme.Guard;
import dev.homefree.bench.scheme.Synchronization;
import dev.homefree.bench.workload.Problem;
import java.io.Serializable;

/**
 * One configuration to measure: a row of the output.
 *
 * @param report whether to trace conflicts and keep the lock's report
 */
public record Trial(
    String workload,
    Problem problem,
    Synchronization synchronization,
    int threads,
    Length length,
    long seed,
    boolean report)
    implements Serializable {

  /** Tells this trial from the others of its run, in progress lines and messages. */
  public String describe() {
    var text = new StringBuilder(workload + " " + synchronization.schemeName());
    if (synchronization instanceof Synchronization.OnMachine onMachine) {
      text.append(" lock=").append(Names.of(onMachine.lock()));
    }
    text.append(" threads=").append(threads);
    problem.parameters().forEach((name, value) -> text.append(" " + name + "=" + value));
    return text.toString();
  }

  Guard newGuard() {
    return synchronization.newGuard(seed, report);
  }
}
