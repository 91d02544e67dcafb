package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The intrusion detector as a workload: short sections that contend for two queues and a tree. */
public final class Intruder implements Workload {
  private static final int MAX_FLOWS = 1 << 21;
  private static final int MAX_FLOW_LENGTH = 4096;

  /** All packets are in memory at the start, about one for every four of these bytes. */
  private static final int MAX_BYTES = 1 << 26;

  private static final Parameter ATTACKS =
      new Parameter("attacks", "percent of the flows that are attacks");
  private static final Parameter FLOW_LENGTH =
      new Parameter("flow-length", "most bytes, and so packets, in a harmless flow");
  private static final Parameter FLOWS = new Parameter("flows", "flows in the traffic");

  @Override
  public String commandName() {
    return "intruder";
  }

  @Override
  public String description() {
    return "STAMP's network intrusion detector";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.PRESET, ATTACKS, FLOW_LENGTH, FLOWS);
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseInput(commandName());
    Arguments arguments = settings.arguments();
    settings.refuseSize(commandName(), "--flows");
    int flows = arguments.integer(FLOWS, arguments.byPreset(2038, 1 << 18), 1, MAX_FLOWS);
    int length = arguments.integer(FLOW_LENGTH, arguments.byPreset(4, 128), 1, MAX_FLOW_LENGTH);
    UsageException.checkRange("--flow-length with --flows " + flows, length, 1, MAX_BYTES / flows);
    return new Detection(arguments.integer(ATTACKS, 10, 0, 100), length, flows, settings.seed());
  }

  private record Detection(int attackPercent, int flowLength, int flows, long seed)
      implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put(ATTACKS.name(), attackPercent);
      parameters.put(FLOW_LENGTH.name(), flowLength);
      parameters.put(FLOWS.name(), flows);
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new IntruderJob(new Traffic(flows, flowLength, attackPercent, seed), guard);
    }
  }
}
