package dev.homefree.bench.workload.loops.colouring;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.input.Line;
import dev.homefree.bench.input.Lines;
import dev.homefree.bench.input.TextInput;
import dev.homefree.bench.workload.HeapNeed;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a graph's format from its first lines, and reads the two that declare their size: DIMACS
 * and Matrix Market.
 */
final class GraphReader {
  static final int MAX_EDGES = 1 << 24;
  static final double BYTES_PER_EDGE = 48;

  private static final int MAX_VERTICES = 1 << 25;
  private static final int MAX_LEADING_COMMENTS = 1000;
  private static final Pattern DIMACS_COMMENT =
      Pattern.compile("\\s*c(\\s.*|[^a-zA-Z0-9,;].*)?", Pattern.DOTALL);
  private static final Pattern DIMACS_PROBLEM =
      Pattern.compile("\\s*p\\s+[a-zA-Z]+\\s+\\S+\\s+\\S+\\s*");

  private final Lines lines;
  private final Consumer<String> notes;
  private final IntStream.Builder ends = IntStream.builder();

  private GraphReader(Lines lines, Consumer<String> notes) {
    this.lines = lines;
    this.notes = notes;
  }

  static Graph read(Path file, EdgeListReader.Header header, Consumer<String> notes) {
    return TextInput.read(
        file,
        input -> {
          var lines = new Lines(input);
          List<String> head = lines.peek(MAX_LEADING_COMMENTS).stream().map(Line::text).toList();
          if (!head.isEmpty()
              && head.get(0).toLowerCase(Locale.ROOT).matches("\\s*%+matrixmarket.*")) {
            return new GraphReader(lines, notes).readMatrix();
          }
          boolean dimacs =
              head.stream()
                  .dropWhile(DIMACS_COMMENT.asMatchPredicate())
                  .limit(1)
                  .anyMatch(DIMACS_PROBLEM.asMatchPredicate());
          return dimacs
              ? new GraphReader(lines, notes).readDimacs()
              : new EdgeListReader(lines, notes).read(header);
        });
  }

  private Graph readDimacs() {
    Line problem = requireNonNull(next(DIMACS_COMMENT.asMatchPredicate()));
    int vertices = number(problem, 2, "the vertex count", 1, MAX_VERTICES);
    int declared = declaredEdges(problem, 3, vertices);
    int edges = 0;
    // An 'n' line gives a vertex its weight.
    for (Line line;
        (line = next(DIMACS_COMMENT.asMatchPredicate().or(text -> text.startsWith("n ")))) != null;
        edges++) {
      if (!List.of("e", "a").contains(words(line)[0]) || edges == MAX_EDGES) {
        throw lines.error(
            line,
            "expected an edge of at most "
                + MAX_EDGES
                + ", 'e vertex vertex', but found "
                + TextInput.quote(line.text()));
      }
      ends.add(number(line, 1, "a vertex", 1, vertices) - 1)
          .add(number(line, 2, "a vertex", 1, vertices) - 1);
    }
    // Some files count each edge in both directions.
    if (edges < declared && 2 * edges != declared) {
      throw lines.errorAtEnd("the file ends after " + edges + " of " + declared + " edges");
    }
    return new Graph(vertices, ends.build().toArray());
  }

  /** A square matrix is a graph's adjacency, and any other joins its rows to its columns. */
  private Graph readMatrix() {
    Line banner = requireNonNull(lines.next());
    if (!banner.text().toLowerCase(Locale.ROOT).contains("coordinate")) {
      throw lines.error(
          banner, "only Matrix Market's coordinate format is a graph, not a dense array");
    }
    Predicate<String> comment = text -> text.stripLeading().startsWith("%");
    Line size = next(comment);
    if (size == null) {
      throw lines.errorAtEnd("the file ends before the matrix's size");
    }
    int rows = number(size, 0, "the row count", 1, MAX_VERTICES);
    int columns = number(size, 1, "the column count", 1, MAX_VERTICES);
    int firstColumn = rows == columns ? 0 : rows;
    int declared = declaredEdges(size, 2, firstColumn + columns);
    int entries = 0;
    for (Line line; (line = next(comment)) != null; entries++) {
      if (entries == declared) {
        throw lines.error(line, "the file goes on after its " + declared + " entries");
      }
      ends.add(number(line, 0, "a row", 1, rows) - 1)
          .add(firstColumn + number(line, 1, "a column", 1, columns) - 1);
    }
    if (entries < declared) {
      throw lines.errorAtEnd("the file ends after " + entries + " of " + declared + " entries");
    }
    if (firstColumn > 0) {
      notes.accept(
          "the matrix is not square, so it is a bipartite graph of "
              + rows
              + " rows and "
              + columns
              + " columns");
    }
    return new Graph(firstColumn + columns, ends.build().toArray());
  }

  private int declaredEdges(Line line, int word, int vertices) {
    int edges = number(line, word, "the edge count", 0, MAX_EDGES);
    HeapNeed.require(BYTES_PER_EDGE * edges + 24.0 * vertices);
    return edges;
  }

  private @Nullable Line next(Predicate<String> skipped) {
    Line line;
    do {
      line = lines.next();
    } while (line != null && skipped.test(line.text()));
    return line;
  }

  private static String[] words(Line line) {
    return line.text().strip().split("\\s+", -1);
  }

  private int number(Line line, int word, String name, int min, int max) {
    String[] words = words(line);
    String digits = word < words.length ? words[word] : "";
    if (!digits.matches("[0-9]{1,9}")
        || Integer.parseInt(digits) < min
        || Integer.parseInt(digits) > max) {
      throw lines.error(
          line, name + " must be from " + min + " to " + max + ", not " + TextInput.quote(digits));
    }
    return Integer.parseInt(digits);
  }
}
