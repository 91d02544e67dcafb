package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.input.Line;
import dev.homefree.bench.input.Lines;
import dev.homefree.bench.input.TextInput;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Reads points from a table of text or from STAMP's binary format, and says how it took the file.
 */
final class PointReader {
  private final Lines lines;
  private final Layout layout;
  private final Numbers numbers;

  private PointReader(Lines lines, Layout.Wishes wishes) {
    this.lines = lines;
    this.layout = new Layout(lines, wishes);
    this.numbers = new Numbers(lines);
  }

  static Points read(Path file, Layout.Wishes wishes, Consumer<String> notes) {
    return TextInput.read(
        file,
        bytes -> BinaryPoints.tryRead(file, bytes, wishes, notes),
        input -> new PointReader(new Lines(input), wishes).readAll(notes));
  }

  private Points readAll(Consumer<String> notes) {
    layout.headings.forEach(heading -> lines.next());
    boolean asStamp = lines.peek(1).get(0).separator() == ' ';
    double[] values = readRows();
    int width = layout.columns.size();
    int first =
        layout.firstMayBeId
                && areIds(
                    IntStream.range(0, values.length / width)
                        .mapToDouble(row -> values[row * width])
                        .toArray(),
                    asStamp)
            ? 1
            : 0;
    if (width - first > Points.MAX_DIMENSIONS) {
      throw lines.errorAtEnd("the rows have more than " + Points.MAX_DIMENSIONS + " coordinates");
    }
    notes.accept(describe(layout.columns.subList(first, width), values.length / width));
    return new Points(
        width - first,
        IntStream.range(0, values.length)
            .filter(at -> at % width >= first)
            .mapToDouble(at -> values[at])
            .toArray());
  }

  private double[] readRows() {
    DoubleStream.Builder values = DoubleStream.builder();
    long coordinates = 0;
    for (Line line; (line = lines.next()) != null; ) {
      List<String> cells = line.cells();
      if (cells.size() > layout.width) {
        throw lines.error(
            line, "the row has " + cells.size() + " columns, but the others have " + layout.width);
      }
      coordinates += layout.columns.size() - (layout.firstMayBeId ? 1 : 0);
      if (coordinates > Points.MAX_VALUES) {
        throw lines.error(line, "there are more than " + Points.MAX_VALUES + " coordinates in all");
      }
      for (int column : layout.columns) {
        values.add(numbers.coordinate(line, column, Layout.cell(cells, column)));
      }
    }
    numbers.refuseAmbiguity();
    return values.build().toArray();
  }

  /**
   * STAMP's files always have ids. Other tables need more to show for it, and most of all under a
   * name that is not an id's.
   */
  private boolean areIds(double[] column, boolean asStamp) {
    if (Arrays.stream(column).anyMatch(value -> value % 1 != 0)) {
      return false;
    }
    if (layout.hasNames()) {
      return (column[0] == 0 || column[0] == 1)
          && IntStream.range(0, column.length).allMatch(row -> column[row] == column[0] + row);
    }
    return asStamp
        ? Arrays.stream(column).distinct().count() == column.length
        : IntStream.range(1, column.length).allMatch(row -> column[row] > column[row - 1]);
  }

  private String describe(List<Integer> used, int points) {
    List<Integer> unused =
        IntStream.range(0, layout.width).filter(column -> !used.contains(column)).boxed().toList();
    String skipped =
        layout.headings.stream()
            .map(heading -> "line " + heading.number())
            .collect(Collectors.joining(", "));
    return points
        + " points from columns "
        + layout.describe(used)
        + (unused.isEmpty() ? "" : ", and not " + layout.describe(unused))
        + "; skipped "
        + (skipped.isEmpty() ? "no rows" : skipped + " as headings")
        + ". --columns and --skip-rows choose otherwise";
  }
}
