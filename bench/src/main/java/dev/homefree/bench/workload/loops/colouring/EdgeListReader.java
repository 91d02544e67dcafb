package dev.homefree.bench.workload.loops.colouring;

import dev.homefree.bench.input.Line;
import dev.homefree.bench.input.Lines;
import dev.homefree.bench.input.TextInput;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an edge a line, as SNAP, KONECT, NetworkX and spreadsheets write them: two vertices, and
 * data that colouring has no use for.
 */
final class EdgeListReader {
  /** The values of {@code --header}. */
  enum Header {
    GUESS,
    YES,
    NO
  }

  private static final int SAMPLED_ROWS = 1000;
  private static final int MAX_WIDTH_THAT_MAY_VARY = 3;
  private static final Pattern SOURCE =
      Pattern.compile("(?i)source|src|from|from_?node(_?id)?|node_?1|id_?1");
  private static final Pattern TARGET =
      Pattern.compile("(?i)target|dst|dest(ination)?|to|to_?node(_?id)?|node_?2|id_?2");
  private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+(\\.0)?");

  /** NetworkX ends a line with a dictionary, and names a grid's vertices by tuples. */
  private static final Pattern DICTIONARY = Pattern.compile("[\\s,;]\"?\\{.*", Pattern.DOTALL);

  private static final Pattern TUPLE = Pattern.compile("(?<=^|\\s)\\([^()\"]*+\\)");

  private final Lines lines;
  private final Consumer<String> notes;

  /** Named vertices get the numbers below zero, in order of appearance. */
  private final Map<String, Integer> named = new HashMap<>();

  private boolean bipartite;
  private boolean takesNames;
  private int sourceColumn;
  private int targetColumn = 1;

  EdgeListReader(Lines lines, Consumer<String> notes) {
    this.lines = lines;
    this.notes = notes;
  }

  Graph read(Header header) {
    // KONECT numbers each side of a bipartite graph from one.
    bipartite = lines.peek(1).stream().anyMatch(line -> line.text().matches("\\s*%\\s*bip\\b.*"));
    Line line = next();
    boolean hasHeader =
        line != null && (header == Header.YES || (header == Header.GUESS && isHeader(line)));
    String skipped = "no header";
    if (line != null && hasHeader) {
      chooseColumns(cellsOf(line));
      skipped = "line " + line.number() + " as a header";
      line = next();
    }
    if (line == null) {
      throw lines.errorAtEnd("the file ends without an edge, 'vertex vertex'");
    }
    List<String> first = cellsOf(line);
    takesNames =
        hasHeader
            || (!isNumbered(first)
                && (line.separator() != ' ' || first.stream().skip(2).allMatch(Line::isNumber)));
    Graph graph = renumbered(readEnds(line, first.size()));
    if (hasHeader || takesNames || bipartite || first.size() > MAX_WIDTH_THAT_MAY_VARY) {
      notes.accept(
          (bipartite ? "a bipartite graph's edges" : "edges")
              + " from columns "
              + (sourceColumn + 1)
              + " and "
              + (targetColumn + 1)
              + " of "
              + first.size()
              + "; skipped "
              + skipped
              + ". --header chooses otherwise");
    }
    return graph;
  }

  private int[] readEnds(Line first, int width) {
    IntStream.Builder ends = IntStream.builder();
    int edges = 0;
    for (Line line = first; line != null; line = next()) {
      List<String> cells = cellsOf(line);
      if (cells.size() <= Math.max(sourceColumn, targetColumn)
          || cells.get(sourceColumn).isEmpty()
          || cells.get(targetColumn).isEmpty()) {
        throw lines.error(
            line,
            "an edge needs two vertices, but found only " + TextInput.quote(line.text().strip()));
      }
      // Rows of any length are lists of neighbours, of which all but one would be lost.
      if (line.separator() == ' '
          && cells.size() != width
          && Math.max(cells.size(), width) > MAX_WIDTH_THAT_MAY_VARY) {
        throw lines.error(
            line, "the row has " + cells.size() + " fields, but the first edge has " + width);
      }
      if (++edges > GraphReader.MAX_EDGES) {
        throw lines.error(line, "there are more than " + GraphReader.MAX_EDGES + " edges");
      }
      ends.add(vertex(line, cells.get(sourceColumn)));
      ends.add(
          bipartite
              ? name("right " + cells.get(targetColumn))
              : vertex(line, cells.get(targetColumn)));
    }
    return ends.build().toArray();
  }

  private @Nullable Line next() {
    Line line;
    do {
      line = lines.next();
    } while (line != null && line.text().stripLeading().startsWith("%"));
    return line;
  }

  private static List<String> cellsOf(Line line) {
    String text = DICTIONARY.matcher(line.text()).replaceFirst("");
    return new Line(
            line.number(), text.startsWith("(") ? TUPLE.matcher(text).replaceAll("\"$0\"") : text)
        .cells();
  }

  private static boolean isNumbered(List<String> cells) {
    return cells.stream().limit(2).allMatch(INTEGER.asMatchPredicate());
  }

  /**
   * A header has well-known names, or stands over numbers, or in a spreadsheet's file has names
   * that no edge below has.
   */
  private boolean isHeader(Line line) {
    List<String> row = cellsOf(line);
    if (row.size() < 2 || row.stream().anyMatch(Line::isNumber)) {
      return false;
    }
    List<List<String>> below =
        lines.peek(SAMPLED_ROWS).stream().map(EdgeListReader::cellsOf).toList();
    if (indexOf(SOURCE, row) >= 0 && indexOf(TARGET, row) >= 0) {
      return true;
    }
    return !below.isEmpty()
        && (isNumbered(below.get(0))
            || (line.separator() != ' '
                && below.stream()
                    .flatMap(edge -> edge.stream().limit(2))
                    .noneMatch(row.subList(0, 2)::contains)));
  }

  private void chooseColumns(List<String> names) {
    if (indexOf(SOURCE, names) >= 0 && indexOf(TARGET, names) >= 0) {
      sourceColumn = indexOf(SOURCE, names);
      targetColumn = indexOf(TARGET, names);
    } else if (names.size() > 2 && names.get(0).isEmpty()) {
      // A data frame's index.
      sourceColumn = 1;
      targetColumn = 2;
    }
  }

  private static int indexOf(Pattern name, List<String> names) {
    return IntStream.range(0, names.size())
        .filter(column -> name.matcher(names.get(column)).matches())
        .findFirst()
        .orElse(-1);
  }

  private int vertex(Line line, String cell) {
    if (!INTEGER.matcher(cell).matches()) {
      if (!takesNames) {
        throw lines.error(
            line,
            "a vertex must be a whole number, not "
                + TextInput.quote(cell)
                + ", unless the first edge is two names");
      }
      return name(cell);
    }
    BigInteger number = new BigInteger(cell.replace(".0", ""));
    if (number.signum() < 0 && !takesNames) {
      throw lines.error(line, "a vertex must not be negative, but is " + TextInput.quote(cell));
    }
    return number.signum() >= 0 && number.bitLength() < Integer.SIZE
        ? number.intValue()
        : name(number.toString());
  }

  private int name(String name) {
    return named.computeIfAbsent(name, unseen -> Integer.MIN_VALUE + named.size());
  }

  /** Closes the gaps between the vertices' numbers, keeping their order. */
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
