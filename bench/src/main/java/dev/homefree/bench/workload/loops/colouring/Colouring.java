package dev.homefree.bench.workload.loops.colouring;

import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.NamedWorkload;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Greedy colouring as a workload: a real loop whose dependences only its input decides. */
public final class Colouring extends NamedWorkload {
  private static final int DEFAULT_VERTICES = 100_000;
  private static final int MAX_GENERATED_VERTICES = 1 << 20;

  public Colouring() {
    super("colouring", "loop: greedy colouring of an --input edge list or a generated graph");
  }

  @Override
  public LoopProblem load(Settings settings) {
    int work = Work.checkRounds(settings.work());
    var parameters = new LinkedHashMap<String, Object>();
    Path input = settings.input();
    Graph graph;
    if (input == null) {
      int vertices = settings.size(DEFAULT_VERTICES, 1, MAX_GENERATED_VERTICES);
      graph = Graph.generate(vertices, settings.seed());
      parameters.put("size", vertices);
    } else {
      settings.refuseSize();
      graph = EdgeListReader.read(input);
    }
    parameters.put("work", work);
    return new GraphProblem(graph, work, parameters);
  }

  private record GraphProblem(Graph graph, int workRounds, Map<String, Object> parameters)
      implements LoopProblem {
    @Override
    public LoopJob newJob(Work work) {
      return new ColouringJob(graph, work);
    }
  }
}
