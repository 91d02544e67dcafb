package dev.homefree.bench.workload.stamp.labyrinth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MazeReaderTest {
  @TempDir Path folder;

  @Test
  void readsSizePathsAndWalls() throws IOException {
    Maze maze = read("# maze;D 4 3 2;p 0 0 0  3 2 1;W 1 1 0;p 0 0 0  2 0 0");

    assertThat(maze.dimensions()).isEqualTo(new Dimensions(4, 3, 2));
    assertThat(maze.paths()).containsExactly(new Maze.Ends(0, 23), new Maze.Ends(0, 2));
    assertThat(maze.walls().stream()).containsExactly(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                             | 1: the file ends before the grid's size
          p 0 0 0 1 1 1                  | 1: expected the grid's size, 'd x y z', but found 'p'
          d 4 4                          | 1: 'd' takes 3 numbers, but has 2
          d 4 0 4                        | 1: the size in y must be from 1 to
          d 4096 4096 2                  | 1: the grid has more than 16777216 cells
          d 16777216 16777216 16777216   | 1: the grid has more than 16777216 cells
          d 4 4 4                        | 1: the file ends without a path
          d 4 4 4;d 4 4 4                | 2: the grid's size is given twice
          d 4 4 4;q 1                    | 2: expected 'p' or 'w', but found 'q'
          d 4 4 4;;p 0 0 0 1 1           | 3: 'p' takes 6 numbers, but has 5
          d 4 4 4;p 0 0 0 1 1 4          | 2: z must be from 0 to 3, not '4'
          d 4 4 4;w -1 0 0               | 2: x must be from 0 to 3, not '-1'
          d 4 4 4;p 1 2 3 1 2 3          | 2: the path starts and ends at (1, 2, 3)
          d 4 4 4;w 1 1 1;p 0 0 0 1 1 1  | 3: the path's end (1, 1, 1) is a wall
          d 4 4 4;p 0 0 0 1 1 1;w 1 1 1  | 3: the wall (1, 1, 1) is a path's end
          """)
  void namesTheFileLineAndCause(String lines, String message) {
    assertThatThrownBy(() -> read(lines))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith(folder.resolve("maze.txt") + ":" + message);
  }

  private Maze read(String lines) throws IOException {
    return MazeReader.read(Files.writeString(folder.resolve("maze.txt"), lines.replace(';', '\n')));
  }
}
