package dev.homefree.bench.workload.stamp.ssca2;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.Generated;
import dev.homefree.bench.workload.stamp.StampWorkload;

/** Graph construction as a workload: tiny sections, spread over so many vertices that few meet. */
public final class Ssca2 extends StampWorkload {
  private static final int MAX_SCALE = 20;
  private static final int MAX_PARALLEL_EDGES = 100;
  private static final int MAX_EXPECTED_TUPLES = 100_000_000;

  private static final Parameter SCALE =
      new Parameter("scale", "the graph has 2^scale vertices: 13, or 20 if full");
  private static final Parameter INTER_CLIQUE =
      new Parameter("inter-clique", "probability of the shortest links between cliques: 1");
  private static final Parameter UNIDIRECTIONAL =
      new Parameter(
          "unidirectional", "probability that a pair in a clique is joined one way only: 1");
  private static final Parameter PARALLEL_EDGES =
      new Parameter("parallel-edges", "most copies of an edge: 3");

  public Ssca2() {
    super(
        "ssca2",
        "STAMP's graph construction, from generated cliques",
        Parameter.PRESET,
        SCALE,
        INTER_CLIQUE,
        UNIDIRECTIONAL,
        PARALLEL_EDGES);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    refuseInputAndSize(settings, "--preset or --scale");
    var shape =
        new GraphShape(
            options.sized(SCALE, 13, 20, 1, MAX_SCALE),
            options.share(INTER_CLIQUE, 1, 1),
            options.share(UNIDIRECTIONAL, 1, 1),
            options.integer(PARALLEL_EDGES, 3, 1, MAX_PARALLEL_EDGES),
            settings.seed());
    if (shape.expectedTuples() > MAX_EXPECTED_TUPLES) {
      throw new UsageException(
          "--scale and --parallel-edges give more than "
              + MAX_EXPECTED_TUPLES
              + " edges: lower one of them");
    }
    HeapNeed.require(22.0 * shape.expectedTuples());
    var tuples = new Generated<Tuples>(() -> new TupleGenerator(shape).generate());
    return guard -> new Ssca2Job(tuples.get(), shape.maxCliqueSize(), guard);
  }
}
