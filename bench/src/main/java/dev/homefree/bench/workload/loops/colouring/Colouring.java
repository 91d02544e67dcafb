package dev.homefree.bench.workload.loops.colouring;

import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.NamedWorkload;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Greedy colouring as a workload: a real loop whose dependences only its input decides. */
public final class Colouring extends NamedWorkload {
  private static final int DEFAULT_VERTICES = 100_000;
  private static final int MAX_GENERATED_VERTICES = 1 << 20;

  private static final Parameter HEADER =
      new Parameter(
          "header", "yes or no: whether an edge list's first row names its columns: guessed");

  public Colouring() {
    super("colouring", "loop: greedy colouring of an --input file or a generated graph", HEADER);
  }

  @Override
  public LoopProblem load(Settings settings) {
    int work = Work.checkRounds(settings.work());
    var parameters = new LinkedHashMap<String, Object>();
    Path input = settings.input();
    List<String> notes = new ArrayList<>();
    Graph graph;
    if (input == null) {
      int vertices = settings.size(DEFAULT_VERTICES, 1, MAX_GENERATED_VERTICES);
      settings.refuseWithoutInput(HEADER);
      HeapNeed.require(330.0 * vertices);
      graph = Graph.generate(vertices, settings.seed());
      parameters.put("size", vertices);
    } else {
      settings.refuseSize();
      graph =
          GraphReader.read(
              input,
              settings.arguments().choice(HEADER, EdgeListReader.Header.GUESS),
              note -> notes.add(input + ": " + note));
    }
    parameters.put("work", work);
    return new GraphProblem(graph, work, parameters, notes);
  }

  private record GraphProblem(
      Graph graph, int workRounds, Map<String, Object> parameters, List<String> notes)
      implements LoopProblem {
    @Override
    public LoopJob newJob(Work work) {
      return new ColouringJob(graph, work);
    }
  }
}
