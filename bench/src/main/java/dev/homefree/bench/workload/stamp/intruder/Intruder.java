package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.StampWorkload;

/** The intrusion detector as a workload: short sections that contend for two queues and a tree. */
public final class Intruder extends StampWorkload {
  private static final int MAX_FLOWS = 1 << 21;
  private static final int MAX_FLOW_LENGTH = 4096;

  /** All packets are in memory at the start, about one for every four of these bytes. */
  private static final int MAX_BYTES = 1 << 26;

  private static final Parameter ATTACKS =
      new Parameter("attacks", "percent of the flows that are attacks");
  private static final Parameter FLOW_LENGTH =
      new Parameter("flow-length", "most bytes, and so packets, in a harmless flow");
  private static final Parameter FLOWS = new Parameter("flows", "flows in the traffic");

  public Intruder() {
    super(
        "intruder",
        "STAMP's network intrusion detector",
        Parameter.PRESET,
        ATTACKS,
        FLOW_LENGTH,
        FLOWS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    refuseInputAndSize(settings, "--flows");
    int flows = options.sized(FLOWS, 2038, 1 << 18, 1, MAX_FLOWS);
    int length = options.sized(FLOW_LENGTH, 4, 128, 1, MAX_FLOW_LENGTH);
    UsageException.checkRange("--flow-length with --flows " + flows, length, 1, MAX_BYTES / flows);
    int attacks = options.integer(ATTACKS, 10, 0, 100);
    HeapNeed.require(flows * (100 + 24.0 * length));
    long seed = settings.seed();
    return guard -> new IntruderJob(new Traffic(flows, length, attacks, seed), guard);
  }
}
