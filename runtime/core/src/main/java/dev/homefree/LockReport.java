package dev.homefree;

import dev.homefree.internal.base.section.LockCore;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes a lock's statistics and hot lines for people. */
final class LockReport {
  private static final int LINES_SHOWN = 10;

  private final StringBuilder text = new StringBuilder();

  private LockReport() {}

  static String of(LockCore lock) {
    Statistics statistics = new Statistics(lock.snapshot());
    LockReport report = new LockReport();
    report.line(
        "%s (%s): %,d sections, %.2f attempts each",
        lock.name(), lock.describeScheme(), statistics.sections(), statistics.attemptsPerSection());
    report.shares("Sections by path", statistics.sectionsByPath(), statistics.sections());
    report.shares("Aborts by cause", statistics.abortsByCause(), statistics.aborts());
    report.hotLines(lock.hotLines());
    return report.text.toString();
  }

  private void shares(String title, Map<String, Long> counts, long total) {
    line(counts.isEmpty() ? title + ": none" : title);
    counts.forEach(
        (name, count) ->
            line(
                "  %-18s %,14d %5.1f%%",
                name.toLowerCase(Locale.ROOT).replace('_', ' '), count, 100.0 * count / total));
  }

  private void hotLines(List<HotLine> lines) {
    if (lines.isEmpty()) {
      return;
    }
    line("Lines that conflict most");
    line(
        "  %-12s %13s %13s %9s  %s",
        "address", "true sharing", "false sharing", "aliasing", "data");
    for (HotLine hot : lines.subList(0, Math.min(LINES_SHOWN, lines.size()))) {
      line(
          "  0x%-10x %,13d %,13d %,9d  %s",
          hot.address(),
          hot.trueSharing(),
          hot.falseSharing(),
          hot.aliasing(),
          String.join(", ", hot.names()));
    }
  }

  private void line(String format, Object... arguments) {
    text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
