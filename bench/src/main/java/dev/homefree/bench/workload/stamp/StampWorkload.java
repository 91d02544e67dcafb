package dev.homefree.bench.workload.stamp;

import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.NamedWorkload;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** One of STAMP's programs. Each runs to its end, and reports the options that it has read. */
public abstract class StampWorkload extends NamedWorkload {
  /** Goes to the timed JVM, so it must capture data alone. */
  protected interface Jobs extends Serializable {
    Job newJob(Guard guard);
  }

  protected StampWorkload(String name, String description, Parameter... parameters) {
    super(name, description, parameters);
  }

  /** Reads and checks the options and any input. */
  protected abstract Jobs prepare(Choices options, Settings settings);

  @Override
  public final LockProblem load(Settings settings) {
    var options = new Choices(settings.arguments());
    Jobs jobs = prepare(options, settings);
    return new Finite(options.inOrderOf(parameters()), options.notes, jobs);
  }

  /** For a program with no input format, whose size is set by the options named. */
  protected final void refuseInputAndSize(Settings settings, String instead) {
    settings.refuseInput(commandName());
    settings.refuseSize(commandName(), instead);
  }

  private record Finite(Map<String, Object> parameters, List<String> notes, Jobs jobs)
      implements LockProblem {
    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return jobs.newJob(guard);
    }
  }
}
