package dev.homefree.bench.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of one configuration under several seeds, as one: each figure's mean, and its range. */
public record SeedSummary(List<Printable> rows) implements Printable {
  private static final Pattern FIGURE =
      Pattern.compile("-?[0-9][0-9,]*(\\.(?<decimals>[0-9]+))?(?<unit>%?)");

  /** Gathers the rows that differ only in their seeds. */
  public static List<SeedSummary> of(List<Row> rows, Function<Row, Printable> printable) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                Row::configuration,
                LinkedHashMap::new,
                Collectors.mapping(printable, Collectors.toList())))
        .values()
        .stream()
        .map(SeedSummary::new)
        .toList();
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    return new LinkedHashMap<>(cells());
  }

  @Override
  public Map<String, String> cells() {
    List<Map<String, String>> bySeed = rows.stream().map(Printable::cells).toList();
    var cells = new LinkedHashMap<String, String>();
    bySeed
        .get(0)
        .keySet()
        .forEach(
            heading ->
                cells.put(
                    heading,
                    summarize(
                        bySeed.stream()
                            .map(row -> row.getOrDefault(heading, TextTable.NONE))
                            .toList())));
    return cells;
  }

  private static String summarize(List<String> values) {
    Matcher first = FIGURE.matcher(values.get(0));
    if (values.stream().distinct().count() == 1
        || !values.stream().allMatch(FIGURE.asMatchPredicate())
        || !first.matches()) {
      return values.contains("NO")
          ? "NO"
          : values.stream().distinct().collect(Collectors.joining(" / "));
    }
    List<String> sorted =
        values.stream().sorted(Comparator.comparingDouble(SeedSummary::parse)).toList();
    int decimals = first.group("decimals") == null ? 0 : first.group("decimals").length();
    double mean = values.stream().mapToDouble(SeedSummary::parse).average().orElseThrow();
    return String.format(
        Locale.ROOT,
        "%,." + decimals + "f%s (%s to %s)",
        mean,
        first.group("unit"),
        sorted.get(0),
        sorted.get(sorted.size() - 1));
  }

  private static double parse(String figure) {
    return Double.parseDouble(figure.replaceAll("[,%]", ""));
  }
}
