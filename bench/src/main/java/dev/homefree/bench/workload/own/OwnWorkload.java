package dev.homefree.bench.workload.own;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.own.UserClass;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Problem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.Workload;
import dev.homefree.experiment.LoopWorkload;
import java.util.Map;

/** A user's class, as something that {@code run} names. */
public record OwnWorkload(UserClass type) implements Workload {
  @Override
  public String commandName() {
    return type.name();
  }

  @Override
  public String description() {
    return type.className();
  }

  /** Sets one up and throws it away, to learn its parameters and to meet its errors early. */
  @Override
  public Problem load(Settings settings) {
    var options = new OwnOptions(settings);
    Problem problem =
        type.is(LoopWorkload.class) ? new Loop(type, options) : new Sections(type, options);
    try {
      if (problem instanceof Loop loop) {
        loop.newJob(new Work(0));
      } else {
        ((Sections) problem).newJob(new Guard.Sequential());
      }
    } catch (UsageException refusal) {
      throw refusal;
    } catch (RuntimeException | AssertionError | LinkageError | OutOfMemoryError thrown) {
      throw new UsageException(type.describe(thrown));
    }
    options.refuseUnasked(settings, commandName());
    return problem;
  }

  private record Sections(UserClass type, OwnOptions options) implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      return options.parameters();
    }

    @Override
    public boolean isFinite() {
      return false;
    }

    @Override
    public Job newJob(Guard guard) {
      return new OwnJob(type, options, guard);
    }
  }

  private record Loop(UserClass type, OwnOptions options) implements LoopProblem {
    @Override
    public Map<String, Object> parameters() {
      return options.parameters();
    }

    @Override
    public int workRounds() {
      return 0;
    }

    @Override
    public LoopJob newJob(Work work) {
      return new OwnLoopJob(type, options, work.meter());
    }
  }
}
