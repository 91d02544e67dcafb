package dev.homefree.bench.report;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row of output, in any format. */
public interface Printable {
  /** The fields of the JSON and CSV formats, in order. */
  Map<String, @Nullable Object> fields();

  /** The table's cells by heading, in order. */
  Map<String, String> cells();
}
