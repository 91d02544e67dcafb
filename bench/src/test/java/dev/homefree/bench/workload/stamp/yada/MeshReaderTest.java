package dev.homefree.bench.workload.stamp.yada;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class MeshReaderTest {
  /** A rectangle with a point near its lower side. */
  private static final Map<String, String> CLEAN =
      Map.of(
          "node", "5 2 0 0\n1 0 0\n2 8 0\n3 8 6\n4 0 6\n5 3 0.5e0\n",
          "ele", "4 3 0\n1 1 2 5\n2 2 3 5\n3 3 4 5\n4 4 1 5\n",
          "poly", "0 2 0 0\n4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n0\n");

  private Path folder;
  private Map<String, Object> expected;

  @BeforeEach
  void refineTheCleanFiles(@TempDir Path temporary) throws IOException {
    folder = temporary;
    writeAll(text -> text);
    expected = refine("m.1");
    assertThat(expected).containsEntry("initialElements", 8L).containsEntry("initialBad", 1L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"m.1.", "m.1.node", "m.1.ele", "m.1.poly"})
  void takesTheNameOfAnyFile(String name) {
    assertThat(refine(name)).isEqualTo(expected);
  }

  @Test
  void takesFilesAsPeopleSaveThem() throws IOException {
    List<UnaryOperator<String>> changes =
        List.of(
            text -> text.replace("\n", "\r\n"),
            text -> "\uFEFF" + text,
            text -> text.replace(" ", "\t  "),
            text -> text.replace('e', 'E'),
            text -> "# title\n\n" + text.replace("\n", " # note\n\n"),
            String::strip);
    for (UnaryOperator<String> change : changes) {
      writeAll(change);
      assertThat(refine("m.1")).isEqualTo(expected);
    }
  }

  @Test
  void takesCompanionsInGzipUtf16AndCapitals() throws IOException {
    Path ele = folder.resolve("m.1.ele");
    try (var out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("m.1.ele.gz")))) {
      out.write(Files.readString(ele, UTF_8).getBytes(UTF_16));
    }
    Files.delete(ele);
    Files.move(folder.resolve("m.1.poly"), folder.resolve("m.1.POLY"));

    assertThat(refine("m.1")).isEqualTo(expected);
    assertThat(refine("m.1.ele.gz")).isEqualTo(expected);
  }

  @Test
  void takesNumbersFromZeroAttributesAndClockwiseTriangles() throws IOException {
    write("node", "5 2 1 1/0 0 0 .5 1/1 8 0 .5 1/2 8 6 .5 1/3 -0 6 .5 1/4 3 .5 .5 0");
    write("ele", "4 3 1/0 0 4 1 7/1 1 2 4 7/2 2 3 4 7/3 3 0 4 7");
    write("poly", "0 2 0 1/4 1/0 1 0 1/1 1 2 1/2 2 3 1/3 3 0 1/0");

    assertThat(refine("m.1")).isEqualTo(expected);
  }

  @Test
  void splitsASegmentInsideTheMesh() throws IOException {
    write("node", "6/1 0 0/2 8 0/3 8 1/4 0 1/5 8 7/6 0 7");
    write("ele", "4/1 1 2 3/2 1 3 4/3 4 3 5/4 4 5 6");
    write("poly", "0/7/1 1 2/2 2 3/3 3 5/4 5 6/5 6 4/6 4 1/7 3 4/0");

    assertThat((Long) refine("m.1").get("finalPoints")).isGreaterThan(6);
  }

  @Test
  void refinesAroundAHole() throws IOException {
    write("node", "8/1 0 0/2 9 0/3 9 9/4 0 9/5 4 4/6 5 4/7 5 5/8 4 5");
    write("ele", "8/1 1 2 5/2 2 6 5/3 2 3 6/4 3 7 6/5 3 4 7/6 4 8 7/7 4 1 8/8 1 5 8");
    write("poly", "0/8/1 1 2/2 2 3/3 3 4/4 4 1/5 5 6/6 6 7/7 7 8/8 8 5/1/1 4.5 4.5");

    assertThat((Long) refine("m.1").get("finalPoints")).isGreaterThan(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          node | 2000001 2 0 0 | node:1: the point count must be from 3 to 2000000
          node | 5 3 0 0 | node:1: the dimension must be 2
          node | 5/1 0 0/2 8 0 | node:3: the file ends after 2 of 5 points
          node | 5/1 0 0/2 8 | node:3: a point takes 3 fields, but this has 2
          node | 5/1 0 0/3 8 0 | node:3: expected point 2
          node | 5/1 0,5 0 | node:2: x must be a number
          node | 5/1 0 1e99 | node:2: y must be 0 or from
          node | 3/1 0 0/2 8 0/3 8 6/4 0 6 | node:5: the file goes on
          node | 5/1 0 0/2 8 0/3 8 6/4 0 6/5 8 0 | ele:2: points 2 and 5 are at the same place
          ele | 4/1 1 2 6 | ele:2: a point's number must be from 1 to 5
          ele | 4/1 1 2 2 | ele:2: the triangle has no area
          ele | 4/1 1 2 5/2 1 2 3 | ele:3: the triangle overlaps
          ele | 4/1 1 2 5/2 2 3 5/3 1 5 3/4 1 3 4 | ele:4: the mesh is not Delaunay
          poly | 0/1/1 1 3 | poly:3: the segment is not a side
          poly | 0/2/1 1 2/2 2 1 | poly:4: the segment is given twice
          poly | 0/1/1 1 2 | poly:3: the file ends before the hole count
          poly | 1/1 7 7 | poly:2: the point differs
          poly | 0/1/1 1 2/0 | ele:3: the side from point 2 to 3 is on the outline
          poly | 0/5/1 1 2/2 2 3/3 3 4/4 4 1/5 1 5/0 | ele:2: two segments meet at 9.462 degrees
          """)
  void refusesABadFile(String kind, String lines, String message) throws IOException {
    write(kind, lines);

    assertThatThrownBy(() -> refine("m.1"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("m.1." + message);
  }

  @Test
  void namesAMissingCompanion() throws IOException {
    Files.delete(folder.resolve("m.1.poly"));

    assertThat(MeshReader.read(folder.resolve("m.1.node")).segments()).as("the outline").hasSize(4);
    assertThatThrownBy(() -> refine("m.1.poly")).hasMessageContaining("m.1.poly: no such file");
  }

  private void writeAll(UnaryOperator<String> change) throws IOException {
    for (var file : CLEAN.entrySet()) {
      write(file.getKey(), change.apply(file.getValue()));
    }
  }

  /** A slash stands for a line break. */
  private void write(String kind, String lines) throws IOException {
    Files.writeString(folder.resolve("m.1." + kind), lines.replace('/', '\n'));
  }

  private Map<String, Object> refine(String name) {
    var job = new YadaJob(MeshReader.read(folder.resolve(name)), 20, 1, new Guard.Sequential());
    Worker worker = job.newWorker(0);
    boolean busy = true;
    while (busy) {
      busy = worker.step();
    }
    job.verify();
    return job.result();
  }
}
