package dev.homefree.bench.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Problem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A damaged input file is refused in one line that names it, or else runs to a verified answer. */
@Timeout(600)
class InputFuzzTest {
  private static final int ROUNDS = Integer.getInteger("homefree.fuzz.rounds", 400);

  /** Bytes, one a character. */
  private static final List<String> TOKENS =
      List.of(
          "0",
          "1",
          "2",
          "3",
          "5",
          "-1",
          "-0",
          "0.25",
          "1,5",
          "1e-320",
          "1e308",
          "1e999",
          "NaN",
          "2147483647",
          "2147483648",
          "99999999999999999999",
          "0x10",
          "d",
          "p",
          "w",
          "",
          " ",
          "\n",
          "\r",
          ",",
          ";",
          "\"",
          "#",
          "%",
          "\0",
          "\u00ff\u00fe",
          "\u00ef\u00bb\u00bf",
          "\u001b[2J");

  private final SplittableRandom random = new SplittableRandom(1);

  @TempDir Path folder;

  @Test
  void mazes() throws IOException {
    fuzz(
        "labyrinth",
        Arguments.NONE,
        Map.of("in", "d 6 5 2\np 0 0 0 5 4 1\nw 2 2 0\np 1 3 1 4 0 0\n"));
  }

  @Test
  void points() throws IOException {
    fuzz(
        "kmeans",
        new Arguments(Map.of("clusters", "2")),
        Map.of("in", "id x y\n1 0.5 2\n2 3 1e1\n3 -4 0\n4 7 7\n5 1 2\n"));
  }

  @Test
  void edgeLists() throws IOException {
    fuzz("colouring", Arguments.NONE, Map.of("in", "% title\n0 1\n1 2 0.5\n2 0\n7 2\n"));
  }

  @Test
  void meshes() throws IOException {
    fuzz(
        "yada",
        Arguments.NONE,
        Map.of(
            "in.node", "5 2 0 0\n1 0 0\n2 8 0\n3 8 6\n4 0 6\n5 3 0.5\n",
            "in.ele", "4 3 0\n1 1 2 5\n2 2 3 5\n3 3 4 5\n4 4 1 5\n",
            "in.poly", "0 2 0 0\n4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n0\n"));
  }

  private void fuzz(String workload, Arguments arguments, Map<String, String> files)
      throws IOException {
    var settings = new Settings(null, 0, 0, null, 1, folder.resolve("in"), null, arguments);
    List<String> names = List.copyOf(new TreeMap<>(files).keySet());
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
      for (String name : names) {
        Files.writeString(folder.resolve(name), files.get(name));
      }
      String victim = names.get(random.nextInt(names.size()));
      String text = damage(files.get(victim));
      Files.write(folder.resolve(victim), encode(text));
      try {
        solve(Workloads.named(workload).load(settings));
        accepted++;
      } catch (UsageException refusal) {
        assertThat(refusal.getMessage())
            .as(text)
            .contains(folder.toString())
            .doesNotContainPattern("\\p{C}");
      } catch (RuntimeException crash) {
        throw new AssertionError(victim + " was:\n" + text, crash);
      }
    }

    assertThat(accepted).isBetween(1, ROUNDS - 1);
  }

  private static void solve(Problem problem) {
    if (problem instanceof LockProblem sections) {
      Runs.sequentially(sections).verify();
    } else {
      ((LoopProblem) problem).reference().checkInvariants();
    }
  }

  private String damage(String text) {
    List<String> words = new ArrayList<>(List.of(text.split("(?<=\\s)|(?=\\s)", -1)));
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(words.size());
      String token = TOKENS.get(random.nextInt(TOKENS.size()));
      switch (random.nextInt(8)) {
        case 0 -> words.add(at, token);
        case 1 -> words.set(at, String.valueOf((char) random.nextInt(256)));
        case 2 -> words.addAll(at, List.copyOf(words.subList(random.nextInt(at + 1), at)));
        case 3 -> words.subList(at + 1, words.size()).clear();
        default -> words.set(at, token);
      }
    }
    return String.join("", words);
  }

  /** Now and then compresses the text, and damages that too. */
  private byte[] encode(String text) throws IOException {
    if (random.nextInt(10) > 0) {
      return text.getBytes(ISO_8859_1);
    }
    var packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(text.getBytes(ISO_8859_1));
    }
    byte[] bytes = packed.toByteArray();
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    return bytes;
  }
}
