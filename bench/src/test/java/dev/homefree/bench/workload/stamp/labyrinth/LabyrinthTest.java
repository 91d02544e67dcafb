package dev.homefree.bench.workload.stamp.labyrinth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.Tx;
import dev.homefree.bench.run.Length;
import dev.homefree.bench.run.LocalHarness;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LabyrinthTest {
  private static final String SCHEMES = "dev.homefree.bench.run.scheme.Synchronization#schemeNames";

  /** Beside the checkout. Tests run in the module's folder. */
  private static final Path STAMP = Path.of("../../shared/data/stamp/labyrinth");

  @ParameterizedTest
  @MethodSource(SCHEMES)
  void routesEveryPathOfStampsMaze(String scheme) throws InterruptedException {
    Path input = STAMP.resolve("random-x128-y128-z5-n128.txt");
    assumeTrue(Files.exists(input), "STAMP's inputs are not beside the checkout");

    assertThat(route(input, scheme).result())
        .containsEntry("paths", 128L)
        .containsEntry("routed", 128L);
  }

  @ParameterizedTest
  @MethodSource(SCHEMES)
  void givesTheOnlyGapInAWallToOnePath(String scheme, @TempDir Path folder)
      throws IOException, InterruptedException {
    String maze = "d 5 3 1\nw 2 0 0\nw 2 2 0\np 0 0 0 4 0 0\np 0 2 0 4 2 0\n";

    Measurement measured = route(Files.writeString(folder.resolve("gap.txt"), maze), scheme);

    assertThat(measured.result()).containsEntry("paths", 2L).containsEntry("routed", 1L);
    assertThat(measured.operations()).isEqualTo(2);
  }

  @Test
  void takesAShortestRouteAroundWallsAndOtherEnds() {
    var ends = new Maze.Ends(0, 2);
    var walls = new BitSet();
    walls.set(1);
    var maze = new Maze(new Dimensions(3, 4, 1), walls, List.of(ends, new Maze.Ends(4, 10)));

    int[] route = new Router(maze.dimensions(), new Grid(maze)).route(Tx.plain(), ends);

    assertThat(route).containsExactly(0, 3, 6, 7, 8, 5, 2);
  }

  @Test
  void stepsAsideFromAnotherEnd() {
    var ends = new Maze.Ends(5, 9);
    var maze = new Maze(new Dimensions(5, 4, 1), new BitSet(), List.of(ends, new Maze.Ends(2, 19)));

    int[] route = new Router(maze.dimensions(), new Grid(maze)).route(Tx.plain(), ends);

    assertThat(route).hasSize(7).contains(12).doesNotContain(7);
  }

  @Test
  void routesSmallCrowdedMazesOfAnyShape() {
    var random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      var shape = new Dimensions(random.nextInt(2, 6), random.nextInt(1, 5), random.nextInt(1, 3));
      var paths = new ArrayList<Maze.Ends>();
      for (int path = random.nextInt(4); path >= 0; path--) {
        int[] cells = random.ints(0, shape.cells()).distinct().limit(2).toArray();
        paths.add(new Maze.Ends(cells[0], cells[1]));
      }
      var job = new LabyrinthJob(new Maze(shape, new BitSet(), paths), new Guard.Sequential());
      Worker worker = job.newWorker(0);

      paths.forEach(path -> assertThat(worker.step()).isTrue());

      assertThat(worker.step()).isFalse();
      job.verify();
    }
  }

  @Test
  void claimsNothingWhenOneCellIsTaken() {
    var grid = new Grid(new Maze(new Dimensions(4, 3, 1), new BitSet(), List.of()));

    assertThat(grid.tryClaim(Tx.plain(), new int[] {2, 6, 10})).isTrue();
    assertThat(grid.tryClaim(Tx.plain(), new int[] {4, 5, 6, 7})).isFalse();
    assertThat(grid.tryClaim(Tx.plain(), new int[] {1, 5, 9})).isTrue();
  }

  @Test
  void generatesTheSameMazeFromTheSameSeed() {
    assertThat(Maze.generate(16, 1))
        .isEqualTo(Maze.generate(16, 1))
        .isNotEqualTo(Maze.generate(16, 2));
    assertThat(Maze.generate(16, 1).reservedCells().cardinality()).isEqualTo(32);
  }

  private static Measurement route(Path input, String name) throws InterruptedException {
    LockProblem problem = new Labyrinth().load(new Settings(null, 0, 0, null, 1, input));
    var scheme = Synchronization.parse(name, LockKind.TTAS, Hardware.HASWELL);
    int threads = scheme == Synchronization.Direct.SEQUENTIAL ? 1 : 2;
    Measurement measured =
        new LocalHarness()
            .measure(new Trial("labyrinth", problem, scheme, threads, Length.UNLIMITED, 1, false));
    assertThat(measured.failure()).isNull();
    return measured;
  }
}
