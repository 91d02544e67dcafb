package dev.homefree.bench.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
  private static final String CLEAN = "a 1\nb 2\n";
  private static final List<String> PAIRS = List.of("a=1", "b=2");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a 1\r\nb 2\r\n",
        "a 1\rb 2\r",
        "a 1\nb 2",
        "A 1\nB +02\n",
        "  a\t1 \nb\u00A0  2\t\n",
        "# title\n\na 1 # note\n   \n#b 3\nb 2\n\n",
        "a 1\nb 2\n\032"
      })
  void readsTextHoweverItIsTyped(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(PAIRS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithOrWithoutAMarkOrGzip(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      byte[] bytes = (mark + CLEAN).getBytes(Charset.forName(encoding));
      assertThat(read(bytes)).isEqualTo(PAIRS);
      assertThat(read(gzip(bytes))).isEqualTo(PAIRS);
    }
  }

  @Test
  void skipsACommentInALegacyCodePage() throws IOException {
    assertThat(read(("# café\n" + CLEAN).getBytes(ISO_8859_1))).isEqualTo(PAIRS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void countsSkippedLinesInErrors(String newline) {
    assertRefused(
        String.join(newline, "# title", "", "a 1", "b 1.5").getBytes(UTF_8),
        "data:4: n must be a whole number, not '1.5'");
  }

  @Test
  void refusesANumberThatWouldOverflow() {
    assertRefused(
        "a 4294967297".getBytes(UTF_8), "data:1: n must be from 0 to 9, not '4294967297'");
  }

  @Test
  void quotesBinaryFieldsShortAndPrintable() {
    assertRefused(("a \033" + "x".repeat(500)).getBytes(UTF_8), "not '?" + "x".repeat(23) + "...'");
  }

  @Test
  void refusesAnEndlessLine() {
    assertRefused(
        (CLEAN + "x".repeat(TextInput.MAX_LINE_CHARS + 1)).getBytes(UTF_8),
        "data:3: the line is longer than 65536 characters");
  }

  @Test
  void refusesTruncatedGzip() throws IOException {
    byte[] whole = gzip(CLEAN.getBytes(UTF_8));
    assertRefused(Arrays.copyOf(whole, 3), "the compressed data is cut short");
    assertRefused(Arrays.copyOf(whole, whole.length - 4), "the compressed data is cut short");
  }

  @Test
  void refusesWhatIsNotAFile() {
    assertThatThrownBy(() -> TextInput.read(folder, TextInput::nextLine))
        .hasMessage(folder + ": is a directory");
    assertThatThrownBy(() -> TextInput.read(folder.resolve("absent"), TextInput::nextLine))
        .hasMessageEndingWith("absent: no such file");
  }

  private void assertRefused(byte[] bytes, String ending) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(UsageException.class)
        .hasMessageEndingWith(ending);
  }

  private List<String> read(byte[] bytes) throws IOException {
    return TextInput.read(Files.write(folder.resolve("data"), bytes), TextInputTest::pairs);
  }

  private static List<String> pairs(TextInput input) {
    var pairs = new ArrayList<String>();
    while (input.nextLine()) {
      assertThat(input.fieldCount()).isEqualTo(2);
      pairs.add(input.keyword(0) + "=" + input.integer(1, "n", 0, 9));
    }
    return pairs;
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var compressed = new ByteArrayOutputStream();
    try (var stream = new GZIPOutputStream(compressed)) {
      stream.write(bytes);
    }
    return compressed.toByteArray();
  }
}
