package dev.homefree.bench.workload.stamp.kmeans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.bench.UsageException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointReaderTest {
  private static final Path STAMP = Path.of("../../shared/data/stamp/kmeans");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 0.5 -2\n2 30 4\n", "\uFEFF  1\t0.5   -2 \r\n\r\n# note\r\n2 3E1 +4",
            "1,0.5,-2\n2, 30, 4,\n,,\n",
        "sep=;\nID;X;Y\n1;0,5;-2\n2;30;4\n", "1\t0,5\t-2\n2\t30\t4\n",
            "Table 7\n\nid x y\n1 .5 -2\n2 30 4\n",
        "2024 survey, north,,\n\"id\",\"x\",\"y\"\n\"1\",\"0.5\",\"-2\"\n2,30,4\n",
            ",0,1\n0,0.5,-2\n1.0,30,4\n"
      })
  void readsPointsAsPeopleSaveThem(String text, @TempDir Path folder) throws IOException {
    Path plain = Files.writeString(folder.resolve("plain"), text);
    Path packed = folder.resolve("packed");
    try (var out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(text.getBytes(StandardCharsets.UTF_16));
    }
    for (Path file : List.of(plain, packed)) {
      Points points = PointReader.read(file);
      assertThat(points.count()).isEqualTo(2);
      assertThat(points.copyOf(0)).containsExactly(0.5, -2);
      assertThat(points.copyOf(1)).containsExactly(30, 4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,#REF!,3/2,3,4|1: the row has an id but no",
        "1 2 3/2 4|2: the row has 1 coordinates",
        "id x y|1: the file ends without a point",
        "1 2 x/2 3 4|1: coordinate 2 must be a number",
        "1,2,3/2,,4|2: coordinate 1 must be a number",
        "1 2 3/2 NaN 4|2: coordinate 1 must be a number",
        "1 1e999|1: coordinate 1 must be from",
        "0.5 2 3|1: a row must start",
        "l 2 3/2 3 4|1: a row must start",
        "a 2 3/b 3 4|1: a row must start",
        "1;1,234/2;999|1: the comma in",
        "1;0.5/2;1,234|2: numbers have both"
      })
  void namesTheLineAndTheCause(String rows, String message, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("bad"), rows.replace('/', '\n'));
    assertThatThrownBy(() -> PointReader.read(file))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith(file + ":" + message);
  }

  @ParameterizedTest
  @CsvSource({
    "color100,100,9",
    "random-n2048-d16-c16.txt,2048,16",
    "random-n16384-d24-c16.txt.gz,16384,24"
  })
  void readsStampsFiles(String name, int count, int dimensions) {
    assumeTrue(Files.exists(STAMP), "STAMP's inputs are not beside the checkout");
    Points points = PointReader.read(STAMP.resolve(name));
    assertThat(points.count()).isEqualTo(count);
    assertThat(points.dimensions()).isEqualTo(dimensions);
  }
}
