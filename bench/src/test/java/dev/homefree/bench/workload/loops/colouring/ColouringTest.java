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
import java.util.List;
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
          0 1;2                | 2: an edge needs two vertices, but found only '2'
          0 1;1 2 3 4          | 2: the row has 4 fields, but the first edge has 2
          0 1;;a 2             | 3: a vertex must be a whole number, not 'a'
          0 -1                 | 1: a vertex must not be negative
          p edge 2 1;e 1 3     | 2: a vertex must be from 1 to 2
          p edge 3 3;e 1 2     | 2: the file ends after 1 of 3 edges
          %%MatrixMarket matrix array real general;1 1;5 | 1: only Matrix Market's coordinate format
          %%MatrixMarket matrix coordinate real general;2 2 2;1 2 0.5 | 3: the file ends after 1 of 2 entries
          """)
  void refusesABadFileByLineAndCause(String lines, String message, @TempDir Path directory)
      throws IOException {
    Path file = write(directory, lines);

    assertThatThrownBy(() -> GraphReader.read(file, EdgeListReader.Header.GUESS, note -> {}))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith(file + ":" + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          c it's "odd, this;c;p col 4 2;n 1 7;e 1 2;e 2 3                   | 4 | 2
          p sp 3 4;a 1 2 7;a 2 1 7;a 2 3 1;a 3 2 1                          | 3 | 2
          %%MatrixMarket matrix coordinate pattern symmetric;%;4 4 2;2 1;3 3 | 4 | 1
          %%MatrixMarket matrix coordinate real general;2 3 2;1 1 5;2 2 1e3 | 5 | 2
          % bip unweighted;% 2 2 2;1 1;2 2                                  | 4 | 2
          % sym;1 2 1 1300000000;2 3 -1 1300000001                          | 3 | 2
          1,2,-2,1300000000;2,3,4,1300000001                                | 3 | 2
          1 2 {'weight': 0.5, 'colour': 'red'};2 3 {}                       | 3 | 2
          (0, 0) (0, 1) {};(0, 1) (1, 1) {}                                 | 3 | 2
          c d;d e 0.5                                                       | 3 | 2
          id,Source,Target;1,"Ash, white",Elm;2,Elm,7                       | 3 | 2
          person,friend;ann,bo;bo,cy                                        | 3 | 2
          ann,bo;bo,cy                                                      | 3 | 2
          a b;116374117927631468606 2                                       | 2 | 1
          """)
  void readsGraphsAsPublicToolsWriteThem(
      String lines, int vertices, int edges, @TempDir Path directory) throws IOException {
    Graph graph =
        GraphReader.read(write(directory, lines), EdgeListReader.Header.GUESS, note -> {});
    assertThat(List.of(graph.vertices(), graph.edges())).containsExactly(vertices, edges);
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
