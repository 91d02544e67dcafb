package dev.homefree.bench.papers;

import dev.homefree.bench.Names;
import dev.homefree.bench.report.Printable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A claim as a row of output.
 *
 * @param claim over all of the seeds
 * @param longer the same claim from a longer run
 */
public record Verdict(String paper, String figure, Claim claim, Claim longer) implements Printable {
  boolean holds() {
    return claim.holds() && longer.holds();
  }

  boolean direction() {
    return claim.direction() && longer.direction();
  }

  boolean is(Claim.Role role) {
    return claim.role() == role;
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("paper", paper);
    fields.put("figure", figure);
    fields.put("claim", claim.statement());
    fields.put("published", claim.published());
    fields.put("measured", claim.measured().toString());
    fields.put("holds", holds());
    fields.put("central", is(Claim.Role.CENTRAL));
    fields.put("calibration", is(Claim.Role.CALIBRATION));
    fields.put("direction", direction());
    fields.put("measuredLonger", longer.measured().toString());
    return fields;
  }

  @Override
  public Map<String, String> cells() {
    var cells = new LinkedHashMap<String, String>();
    cells.put("paper", paper);
    cells.put("figure", figure);
    cells.put("claim", claim.statement());
    cells.put("role", is(Claim.Role.ORDINARY) ? "" : Names.of(claim.role()));
    cells.put("published", claim.published());
    cells.put("measured", claim.measured().toString());
    cells.put("longer run", longer.measured().toString());
    cells.put("direction", direction() ? "yes" : "NO");
    cells.put("holds", holds() ? "yes" : "NO");
    return cells;
  }
}
