package dev.homefree.bench.papers.chunks;

import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import java.util.ArrayList;

/**
 * A program on cores that commit as the variant says. An endless one warms up for a quarter of its
 * counted length.
 */
public record ChunkRun(Program program, Variant variant, int cores, Profile profile)
    implements Experiment<Outcome> {

  @Override
  public Outcome run(Lab lab) {
    Guard guard =
        variant.newGuard(Machine.builder().profile(profile).cores(cores).seed(lab.seed()));
    Machine machine = guard.machine().orElseThrow();
    Job job = program.newJob(lab, guard, cores);
    int operations = program.operations(lab, cores);
    Outcome outcome = operations == 0 ? whole(machine, job) : window(machine, job, operations);
    try {
      job.verify();
    } catch (VerificationException e) {
      throw new VerificationException(this + " failed verification: " + e.getMessage());
    }
    return outcome;
  }

  private Outcome whole(Machine machine, Job job) {
    Outcome before = Outcome.soFar(machine, variant);
    SimulatedCrew.runToEnd(machine, job, cores);
    return Outcome.soFar(machine, variant).minus(before);
  }

  private Outcome window(Machine machine, Job job, int operations) {
    int first = cores + operations / 4;
    int last = first + operations;
    var edges = new ArrayList<Outcome>();
    int[] begun = {0};
    SimulatedCrew.runWhile(
        machine,
        job,
        cores,
        () -> {
          int operation = begun[0]++;
          if (operation == first || operation == last) {
            edges.add(Outcome.soFar(machine, variant));
          }
          return operation < last;
        });
    return edges.get(1).minus(edges.get(0));
  }
}
