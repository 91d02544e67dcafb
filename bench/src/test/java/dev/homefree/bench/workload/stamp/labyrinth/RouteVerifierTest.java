package dev.homefree.bench.workload.stamp.labyrinth;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.VerificationException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One path joins cells 0 and 3, another joins 4 and 7, and cell 13 is a wall.
 *
 * <pre>
 *  0  1  2  3
 *  4  5  6  7
 *  8  9 10 11
 * 12 ## 14 15
 * </pre>
 */
class RouteVerifierTest {
  private final Maze maze =
      new Maze(
          new Dimensions(4, 4, 1),
          BitSet.valueOf(new long[] {1 << 13}),
          List.of(new Maze.Ends(0, 3), new Maze.Ends(4, 7)));

  @ParameterizedTest
  @CsvSource({"0 1 2 3, 4 5 6 7", "0 1 5 6 2 3, 4 8 9 10 11 7", "0 1 5 9 10 6 2 3, ''"})
  void acceptsDisjointRoutesAndBlockedPaths(String first, String second) {
    assertThatCode(() -> verify(first, second)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 1 2           | 4 5 6 7              | does not join its own ends
          4 5 6 7         | 0 1 2 3              | does not join its own ends
          0 2 3           | 4 5 6 7              | jumps to (2, 0, 0)
          0 1 2 3         | 4 8 7                | jumps to (3, 1, 0)
          0 -1 3          | 4 5 6 7              | leaves the grid
          0 1 5 6 2 3     | 4 5 6 7              | crosses a path at (1, 1, 0)
          0 4 5 6 2 3     | 4 8 9 10 11 7        | crosses a path at (0, 1, 0)
          0 1 2 1 2 3     | 4 5 6 7              | crosses a path at (1, 0, 0)
          0 1 2 3         | 4 8 12 13 14 15 11 7 | crosses a wall at (1, 3, 0)
          0 1 5 6 2 3     | ''                   | is not routed, though there is room for it
          """)
  void rejectsCorruptedRoutes(String first, String second, String reason) {
    assertThatThrownBy(() -> verify(first, second))
        .isInstanceOf(VerificationException.class)
        .hasMessageEndingWith(reason);
  }

  private void verify(String first, String second) {
    RouteVerifier.verify(maze, new int[][] {cells(first), cells(second)});
  }

  private static int[] cells(String route) {
    return route.isEmpty()
        ? new int[0]
        : Arrays.stream(route.split(" ")).mapToInt(Integer::parseInt).toArray();
  }
}
