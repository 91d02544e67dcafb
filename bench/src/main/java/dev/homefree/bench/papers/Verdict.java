package dev.homefree.bench.papers;

import dev.homefree.bench.report.Printable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A claim as a row of output. */
public record Verdict(String paper, String figure, Claim claim) implements Printable {
  @Override
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("paper", paper);
    fields.putAll(cells());
    fields.put("holds", claim.holds());
    return fields;
  }

  @Override
  public Map<String, String> cells() {
    var cells = new LinkedHashMap<String, String>();
    cells.put("figure", figure);
    cells.put("claim", claim.statement());
    cells.put("published", claim.published());
    cells.put("measured", claim.measured());
    cells.put("holds", claim.holds() ? "yes" : "NO");
    return cells;
  }
}
