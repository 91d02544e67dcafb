package dev.homefree.bench.report;

import dev.homefree.bench.run.Footprint;
import java.util.LinkedHashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row, followed by the mean and the largest size of its workload's sections. */
public record FootprintRow(Row row, Footprint footprint) implements Printable {
  @Override
  public Map<String, @Nullable Object> fields() {
    var values = new LinkedHashMap<String, Object>();
    sizes()
        .forEach(
            (name, size) -> {
              values.put(name, Figures.rounded(size.getAverage(), 2));
              values.put(name + "Max", largest(size));
            });
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(row.fields());
    fields.put("footprint", values);
    return fields;
  }

  @Override
  public Map<String, String> cells() {
    var cells = new LinkedHashMap<>(row.cells());
    sizes()
        .forEach(
            (name, size) ->
                cells.put(
                    name,
                    "%s (%s)"
                        .formatted(
                            Figures.significant(size.getAverage()), Figures.count(largest(size)))));
    return cells;
  }

  private Map<String, LongSummaryStatistics> sizes() {
    var sizes = new LinkedHashMap<String, LongSummaryStatistics>();
    sizes.put("accesses", footprint.accesses());
    sizes.put("sectionCycles", footprint.cycles());
    sizes.put("readLines", footprint.readLines());
    sizes.put("writtenLines", footprint.writtenLines());
    return sizes;
  }

  private static long largest(LongSummaryStatistics size) {
    return size.getCount() == 0 ? 0 : size.getMax();
  }
}
