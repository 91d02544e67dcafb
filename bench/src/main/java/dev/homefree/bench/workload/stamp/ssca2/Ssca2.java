package dev.homefree.bench.workload.stamp.ssca2;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Graph construction as a workload: tiny sections, spread over so many vertices that few meet. */
public final class Ssca2 implements Workload {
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

  @Override
  public String commandName() {
    return "ssca2";
  }

  @Override
  public String description() {
    return "STAMP's graph construction, from generated cliques";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.PRESET, SCALE, INTER_CLIQUE, UNIDIRECTIONAL, PARALLEL_EDGES);
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseInput(commandName());
    settings.refuseSize(commandName(), "--preset or --scale");
    Arguments arguments = settings.arguments();
    var shape =
        new GraphShape(
            arguments.integer(SCALE, arguments.byPreset(13, 20), 1, MAX_SCALE),
            arguments.decimal(INTER_CLIQUE, 1, 0, 1),
            arguments.decimal(UNIDIRECTIONAL, 1, 0, 1),
            arguments.integer(PARALLEL_EDGES, 3, 1, MAX_PARALLEL_EDGES),
            settings.seed());
    if (shape.expectedTuples() > MAX_EXPECTED_TUPLES) {
      throw new UsageException(
          "--scale and --parallel-edges give more than "
              + MAX_EXPECTED_TUPLES
              + " edges: lower one of them");
    }
    return new GraphProblem(shape);
  }

  private static final class GraphProblem implements LockProblem {
    private final GraphShape shape;

    /** Guarded by this. */
    private transient @Nullable Tuples tuples;

    GraphProblem(GraphShape shape) {
      this.shape = shape;
    }

    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put(SCALE.name(), shape.scale());
      parameters.put(INTER_CLIQUE.name(), printable(shape.interClique()));
      parameters.put(UNIDIRECTIONAL.name(), printable(shape.unidirectional()));
      parameters.put(PARALLEL_EDGES.name(), shape.parallelEdges());
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public synchronized Job newJob(Guard guard) {
      if (tuples == null) {
        tuples = new TupleGenerator(shape).generate();
      }
      return new Ssca2Job(tuples, shape.maxCliqueSize(), guard);
    }

    /** JDKs differ in how they print a double. */
    private static BigDecimal printable(double value) {
      return new BigDecimal(value, MathContext.DECIMAL32).stripTrailingZeros();
    }
  }
}
