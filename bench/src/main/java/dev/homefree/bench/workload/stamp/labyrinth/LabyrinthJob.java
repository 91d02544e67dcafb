package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Routes a maze's paths, longest first, each in one critical section. */
final class LabyrinthJob implements Job {
  private final Maze maze;
  private final Guard guard;
  private final Grid grid;
  private final int[] longestFirst;
  private final AtomicInteger started = new AtomicInteger();

  /** The cells of each path, in the maze's order; none for a path that is not routed. */
  private final int[][] routes;

  LabyrinthJob(Maze maze, Guard guard) {
    this.maze = maze;
    this.guard = guard;
    this.grid = new Grid(maze);
    this.longestFirst = longestFirst(maze);
    this.routes = new int[maze.paths().size()][0];
  }

  @Override
  public Worker newWorker(int index) {
    var router = new Router(maze.dimensions(), grid, guard.meter());
    return () -> {
      int turn = started.getAndIncrement();
      if (turn >= longestFirst.length) {
        return false;
      }
      int path = longestFirst[turn];
      Maze.Ends ends = maze.paths().get(path);
      routes[path] = guard.call(tx -> router.route(tx, ends));
      return true;
    };
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("paths", (long) routes.length);
    result.put("routed", Arrays.stream(routes).filter(route -> route.length > 0).count());
    return result;
  }

  @Override
  public void verify() {
    RouteVerifier.verify(maze, routes);
  }

  private static int[] longestFirst(Maze maze) {
    int[] spans =
        maze.paths().stream()
            .mapToInt(ends -> maze.dimensions().distance(ends.source(), ends.destination()))
            .toArray();
    return IntStream.range(0, spans.length)
        .boxed()
        .sorted(Comparator.comparingInt(path -> -spans[path]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
