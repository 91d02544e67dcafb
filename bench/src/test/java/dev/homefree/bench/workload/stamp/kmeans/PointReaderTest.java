package dev.homefree.bench.workload.stamp.kmeans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.bench.UsageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointReaderTest {
  private static final Path STAMP = Path.of("../../shared/data/stamp/kmeans");

  private final List<String> notes = new ArrayList<>();

  private Points read(Path file) {
    return PointReader.read(file, Layout.Wishes.NONE, notes::add);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 0.5 -2\n2 30 4\n",
        "\uFEFF  1\t0.5   -2 \r\n\r\n# note\r\n2 3E1 +4",
        "1,0.5,-2\n2, 30, 4,\n,,\n",
        "sep=;\nID;X;Y\n1;0,5;-2\n2;30;4\n",
        "1\t0,5\t-2\n2\t30\t4\n",
        "Table 7\n\nid x y\n1 .5 -2\n2 30 4\n",
        "2024 survey, north,,\n\"id\",\"x\",\"y\"\n\"1\",\"0.5\",\"-2\"\n2,30,4\n",
        ",0,1\n0,0.5,-2\n1.0,30,4\n",
        "0,1\n0.5,-2\n30,4\n",
        "0.5,-2\n30,4\n",
        "x,y,kind\n0.5,-2,oak\n30,4,\n",
        "0.5,-2,Iris-setosa\n30,4,Iris-virginica\n",
        "x,y,label\n0.5,-2,0\n30,4,1\n",
        "\"\",\"x\",\"y\"\n\"Plot #3, north\",0.5,-2\n\"a \"\"b\"\";\nc\",30,4\n",
        "\"x\" \"y\"\n\"North Pond\" 0.5 -2\n\"Mill Pond\" 30 4\n",
        "site\tx\tplot_id\ty\nNorth Pond\t0.5\t7\t-2\nMill Pond\t30\t7\t4\n",
        "country,2019,2020\nPeru,0.5,-2\nChad,30,4\n"
      })
  void readsPointsAsPeopleSaveThem(String text, @TempDir Path folder) throws IOException {
    Path plain = Files.writeString(folder.resolve("plain"), text);
    Path packed = folder.resolve("packed");
    try (var out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(text.getBytes(StandardCharsets.UTF_16));
    }
    for (Path file : List.of(plain, packed)) {
      Points points = read(file);
      assertThat(points.count()).isEqualTo(2);
      assertThat(points.copyOf(0)).containsExactly(0.5, -2);
      assertThat(points.copyOf(1)).containsExactly(30, 4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,#REF!,3/2,3,4|1: column 2 has a missing value",
        "1 2 3/2 4|2: column 3 has a missing value",
        "1 2/2 4/3 4 5|3: the row has 3 columns",
        "id x y|1: the file ends without a point",
        "1 2 x/2 3 4|1: column 3 must be a number",
        "1,2,3/2,,4|2: column 2 has a missing value",
        "id,x,y/1,NA,NA/2,3,4|2: column 2 has a missing value",
        "NA,NA/2.5,3|1: column 1 has a missing value",
        "name,x,y/oak,,/elm,3,4|2: column 2 has a missing value",
        "name,x,y/oak,1,NA/elm,3,NA|2: column 3 has a missing value",
        "1 2 3/2 NaN 4|2: column 2 has a missing value",
        "1 1e999|1: column 2 must be from",
        "l 2 3/2 3 4|1: column 1 must be a number",
        "1,\"2/3,4|1: a quote is never closed",
        "1;1,234/2;999|1: the comma in",
        "1;0.5/2;1,234|2: numbers have both"
      })
  void namesTheLineAndTheCause(String rows, String message, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("bad"), rows.replace('/', '\n'));
    assertThatThrownBy(() -> read(file))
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
    Points points = read(STAMP.resolve(name));
    assertThat(points.count()).isEqualTo(count);
    assertThat(points.dimensions()).isEqualTo(dimensions);
  }

  @Test
  void saysWhatItGuessedAndLetsOptionsChoose(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("flats"), "Flats\nrooms,area,town\n3,71.5,Ely\n1,28,Wells\n3,68,Ely\n");
    assertThat(read(file).copyOf(1)).containsExactly(1, 28);
    assertThat(notes.get(0))
        .contains("3 points from columns 1 'rooms', 2 'area', and not 3 'town'", "line 1, line 2");
    assertThat(PointReader.read(file, new Layout.Wishes("area,1", null), notes::add).copyOf(0))
        .containsExactly(71.5, 3);
    assertThat(PointReader.read(file, new Layout.Wishes("1-2", 3), notes::add).count())
        .isEqualTo(2);
    assertThatThrownBy(() -> PointReader.read(file, new Layout.Wishes("rent", null), notes::add))
        .hasMessageContainingAll("--columns", "'area'", "'rent'");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsStampsBinaryFormat(boolean littleEndian, @TempDir Path folder) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(24)
            .order(littleEndian ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    bytes.putInt(2).putInt(2).putFloat(0).putFloat(-2).putFloat(30).putFloat(4);
    assertThat(read(Files.write(folder.resolve("whole"), bytes.array())).copyOf(1))
        .containsExactly(30, 4);
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes.array(), 20));
    assertThatThrownBy(() -> read(cut)).hasMessageContaining("STAMP's binary format");
  }
}
