package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.Line;
import dev.homefree.bench.input.Lines;
import dev.homefree.bench.input.TextInput;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table's points are: guessed from its first rows, as far as the user has not said. */
final class Layout {
  static final int MAX_SKIPPED_ROWS = 1000;

  private static final int SAMPLED_ROWS = 200;
  private static final Pattern ID =
      Pattern.compile(
          "(?i:|id|idx|index|no\\.?|row(names)?|key|unnamed: 0|.*[_ .]id)|.*[a-z]I[dD]");
  private static final Pattern LABEL =
      Pattern.compile("(?i)label|class|target|species|cluster|category|group|kind|type");
  private static final Pattern RANGE = Pattern.compile("([0-9]{1,9})(?:-([0-9]{1,9}))?");

  /** The values of {@code --columns} and {@code --skip-rows}. */
  record Wishes(@Nullable String columns, @Nullable Integer skipRows) {
    static final Wishes NONE = new Wishes(null, null);
  }

  /** The rows before the points. */
  final List<Line> headings;

  /** How many cells a row may have. */
  final int width;

  /** The coordinates' columns, from zero. */
  final List<Integer> columns;

  /** Whether the first of them may yet turn out to hold ids, which only the whole file shows. */
  final boolean firstMayBeId;

  private final List<String> names;

  Layout(Lines lines, Wishes wishes) {
    int skipped = Objects.requireNonNullElse(wishes.skipRows(), 0);
    List<Line> sample = lines.peek(skipped + SAMPLED_ROWS);
    List<List<String>> rows = sample.stream().map(Line::cells).toList();
    int usualWidth = usualWidth(rows.subList(Math.min(skipped, rows.size()), rows.size()));
    while (wishes.skipRows() == null
        && skipped < rows.size()
        && isHeading(
            sample.get(skipped),
            rows.subList(skipped + 1, rows.size()),
            usualWidth,
            skipped > 0 && rows.get(skipped - 1).size() >= usualWidth)) {
      skipped++;
    }
    if (skipped >= rows.size() || usualWidth == 0) {
      throw lines.errorAtEnd("the file ends without a point: a row of numbers");
    }
    List<List<String>> body = rows.subList(skipped, rows.size());
    this.headings = sample.subList(0, skipped);
    this.names = skipped == 0 ? List.of() : namesIn(rows.get(skipped - 1), usualWidth);
    this.width = Math.max(usualWidth, names.size());
    this.columns =
        wishes.columns() != null
            ? chosen(wishes.columns())
            : IntStream.range(0, width)
                .filter(column -> isCoordinate(column, body, usualWidth))
                .boxed()
                .toList();
    if (columns.isEmpty() || columns.size() > Points.MAX_DIMENSIONS + 1) {
      throw lines.error(
          sample.get(skipped),
          "a point needs from 1 to "
              + Points.MAX_DIMENSIONS
              + " columns of numbers; --columns chooses them");
    }
    this.firstMayBeId = wishes.columns() == null && columns.size() > 1 && columns.get(0) == 0;
  }

  boolean hasNames() {
    return !names.isEmpty();
  }

  /** Such as {@code 1, 4-6}, or with names {@code 1 'x', 2 'y'}. */
  String describe(List<Integer> some) {
    var text = new StringJoiner(", ");
    for (int first = 0, last = 0; first < some.size(); first = ++last) {
      while (!hasNames() && last + 1 < some.size() && some.get(last + 1) == some.get(last) + 1) {
        last++;
      }
      text.add(
          (some.get(first) + 1)
              + (hasNames()
                  ? " " + TextInput.quote(cell(names, some.get(first)))
                  : last > first ? "-" + (some.get(last) + 1) : ""));
    }
    return text.toString();
  }

  static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }

  /**
   * The commonest width among rows that are not all text, and the greatest of equally common ones.
   */
  private static int usualWidth(List<List<String>> rows) {
    List<Integer> widths =
        rows.stream().filter(row -> row.stream().anyMatch(Line::isNumber)).map(List::size).toList();
    return widths.stream()
        .distinct()
        .max(
            Comparator.<Integer>comparingInt(width -> Collections.frequency(widths, width))
                .thenComparingInt(width -> width))
        .orElse(0);
  }

  /** A row with missing values is never one, so it is refused and not dropped. */
  private static boolean isHeading(
      Line line, List<List<String>> below, int usualWidth, boolean underHeader) {
    List<String> row = line.cells();

    List<String> overNumbers =
        IntStream.range(0, row.size())
            .filter(column -> below.isEmpty() || holdsNumbers(column, below))
            .mapToObj(row::get)
            .toList();
    long texts = overNumbers.stream().filter(Numbers::isText).count();
    if (row.size() != usualWidth
        && row.stream().anyMatch(Numbers::isText)
        && !Line.isNumber(row.get(0))) {
      // A row of text that is short of its numbers may be a named point with its values missing.
      return texts > 0 || (!underHeader && row.stream().noneMatch(Line::isNumber));
    }
    return (2 * texts > overNumbers.size() && !Line.isNumber(overNumbers.get(0)))
        || (texts > 0 && overNumbers.stream().noneMatch(Line::isNumber))
        || (line.separator() != ' ' && numbersItsColumns(row, below));
  }

  /** Data frames name their columns 0, 1, 2 and so on, and yearly figures by the year. */
  private static boolean numbersItsColumns(List<String> row, List<List<String>> below) {
    int first = Line.isNumber(row.get(0)) ? 0 : 1;
    boolean counts =
        row.size() - first > 1
            && IntStream.range(first, row.size())
                .allMatch(
                    column ->
                        row.get(column).matches("[0-9]{1,4}")
                            && Numbers.parse(row.get(column))
                                == Numbers.parse(row.get(first)) + column - first);
    if (!counts || row.get(0).isEmpty()) {
      return counts;
    }
    return (first == 1 || row.get(0).equals("0"))
        && below.stream()
            .anyMatch(
                other -> Line.isNumber(cell(other, first)) && !Numbers.isWhole(cell(other, first)));
  }

  private static boolean holdsNumbers(int column, List<List<String>> rows) {
    return rows.stream().filter(row -> Line.isNumber(cell(row, column))).count()
        >= rows.stream().filter(row -> Numbers.isText(cell(row, column))).count();
  }

  /** R leaves out the name of the first column. A title names none. */
  private static List<String> namesIn(List<String> heading, int usualWidth) {
    if (heading.size() == usualWidth - 1 && heading.size() > 1) {
      return Stream.concat(Stream.of(""), heading.stream()).toList();
    }
    return heading.size() >= usualWidth ? heading : List.of();
  }

  private boolean isCoordinate(int column, List<List<String>> body, int usualWidth) {
    String name = cell(names, column);
    boolean whole =
        body.stream()
            .map(row -> cell(row, column))
            .filter(Line::isNumber)
            .allMatch(Numbers::isWhole);
    boolean setAside =
        hasNames() && whole && (ID.matcher(name).matches() || LABEL.matcher(name).matches());
    return !setAside
        && holdsNumbers(column, body)
        && (column < usualWidth || body.stream().anyMatch(row -> Line.isNumber(cell(row, column))));
  }

  private List<Integer> chosen(String wish) {
    var chosen = new ArrayList<Integer>();
    for (String part : wish.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      int first =
          range.matches() ? Integer.parseInt(range.group(1)) : names.indexOf(part.strip()) + 1;
      int last =
          range.matches() && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
      if (first < 1 || last < first || last > width) {
        throw new UsageException(
            "--columns must name the file's columns, "
                + describe(IntStream.range(0, width).boxed().toList())
                + ", not "
                + TextInput.quote(part));
      }
      IntStream.range(first - 1, last)
          .filter(column -> !chosen.contains(column))
          .forEach(chosen::add);
    }
    return chosen;
  }
}
