package dev.homefree.bench.workload.loops.colouring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColouringTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 1;1 2;2 0                           | 3 | 1 2 3
          1 2;2 3;3 4;4 5;5 1                   | 5 | 1 2 1 2 3
          0 3;0 5;2 1;2 5;4 1;4 3               | 6 | 1 1 2 2 3 3
          2147483647 7;7 900                    | 2 | 1 2 2
          % note;# note;;0 1 2.5E-1;1 0;0 1;2 2 | 1 | 1 2 1
          """)
  void coloursGreedilyInTheOrderOfTheVertexNumbers(
      String lines, long edges, String colours, @TempDir Path directory) throws IOException {
    Path file = write(directory, lines);

    LoopJob job = new Colouring().load(new Settings(null, 0, 9, null, 1, file)).reference();

    job.checkInvariants();
    assertThat(job.result()).containsEntry("edges", edges);
    assertThat(job.memory().get("colours"))
        .containsExactly(Arrays.stream(colours.split(" ")).mapToLong(Long::parseLong).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""             | 1: the file ends without an edge
          0 1;2          | 2: an edge needs two vertices with space between, but found only '2'
          0,1            | 1: an edge needs two vertices with space between
          0 1 2 3        | 1: an edge is two vertices and at most a weight, but found 4 fields
          0 1;;a 2       | 3: a vertex must be a whole number, not 'a'
          0 -1           | 1: a vertex must be from 0 to 2147483647, not '-1'
          0 2147483648   | 1: a vertex must be from 0 to 2147483647
          0 1 heavy      | 1: a weight must be a number, not 'heavy'
          """)
  void refusesABadFileByLineAndCause(String lines, String message, @TempDir Path directory)
      throws IOException {
    Path file = write(directory, lines);

    assertThatThrownBy(() -> EdgeListReader.read(file))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith(file + ":" + message);
  }

  @Test
  void anUnfinishedColouringIsCaught() {
    var job = new ColouringJob(new Graph(2, new int[] {0, 1}), new Work(0));
    job.runPlain(1);

    assertThatThrownBy(job::checkInvariants).hasMessage("vertex 1 has no colour");
  }

  private static Path write(Path directory, String lines) throws IOException {
    return Files.writeString(directory.resolve("edges.txt"), lines.replace(';', '\n'));
  }
}
