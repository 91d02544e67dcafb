package dev.homefree.bench.workload.loops.colouring;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.TextInput;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads an edge a line: two vertex numbers, and perhaps a weight, which colouring has no use for.
 */
final class EdgeListReader {
  private static final int MAX_EDGES = 1 << 24;
  private static final Pattern WEIGHT =
      Pattern.compile("[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)(e[+-]?[0-9]+)?");

  private EdgeListReader() {}

  static Graph read(Path file) {
    try {
      return renumbered(TextInput.read(file, EdgeListReader::readEnds));
    } catch (OutOfMemoryError e) {
      throw new UsageException(file + ": too large for the heap: raise it, as in JAVA_OPTS=-Xmx8g");
    }
  }

  private static int[] readEnds(TextInput input) {
    IntStream.Builder ends = IntStream.builder();
    int edges = 0;
    while (input.nextLine()) {
      if (input.keyword(0).startsWith("%")) {
        continue;
      }
      if (++edges > MAX_EDGES) {
        throw input.error("there are more than " + MAX_EDGES + " edges");
      }
      readEdge(input, ends);
    }
    if (edges == 0) {
      throw input.error("the file ends without an edge, 'vertex vertex'");
    }
    return ends.build().toArray();
  }

  private static void readEdge(TextInput input, IntStream.Builder ends) {
    int fields = input.fieldCount();
    if (fields < 2) {
      throw input.error(
          "an edge needs two vertices with space between, but found only " + input.quoted(0));
    }
    if (fields > 3) {
      throw input.error(
          "an edge is two vertices and at most a weight, but found " + fields + " fields");
    }
    ends.add(input.integer(0, "a vertex", 0, Integer.MAX_VALUE));
    ends.add(input.integer(1, "a vertex", 0, Integer.MAX_VALUE));
    if (fields == 3 && !WEIGHT.matcher(input.keyword(2)).matches()) {
      throw input.error("a weight must be a number, not " + input.quoted(2));
    }
  }

  /** Closes the gaps between the file's vertex numbers, keeping their order. */
  private static Graph renumbered(int[] ends) {
    int[] sorted = ends.clone();
    Arrays.sort(sorted);
    int[] numbers =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .map(i -> sorted[i])
            .toArray();
    return new Graph(
        numbers.length,
        Arrays.stream(ends).map(end -> Arrays.binarySearch(numbers, end)).toArray());
  }
}
