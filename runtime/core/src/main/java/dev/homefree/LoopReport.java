package dev.homefree;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The text of {@link SpeculativeLoop#report}. */
final class LoopReport {
  private static final int SHOWN = 10;

  private LoopReport() {}

  static String of(
      LoopStatistics counts,
      List<Dependence> dependences,
      Map<String, Long> waits,
      @Nullable String whySequential) {
    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "%,d iterations, %.1f%% of them speculative, in %,d epochs; %,d discarded",
            counts.iterations(),
            percent(counts.speculative(), counts.iterations()),
            counts.epochs(),
            counts.discarded()));
    if (whySequential != null) {
      lines.add("Nothing ran in parallel in the last call: " + whySequential);
    }
    for (SquashCause cause : SquashCause.values()) {
      if (counts.squashes(cause) > 0) {
        String name = cause.name().toLowerCase(Locale.ROOT);
        lines.add(format("  %,d squashed: %s", counts.squashes(cause), name));
      }
    }
    if (counts.suspensions() > 0) {
      lines.add(format("  %,d suspended for lack of room", counts.suspensions()));
    }
    for (LoopEvent event : LoopEvent.values()) {
      if (counts.count(event) > 0) {
        lines.add(
            format(
                "  %,d times: %s",
                counts.count(event), event.name().toLowerCase(Locale.ROOT).replace('_', ' ')));
      }
    }
    waits.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(SHOWN)
        .forEach(
            wait ->
                lines.add(
                    format(
                        "  %,d waited until homefree: the body %s",
                        wait.getValue(), wait.getKey())));
    if (!dependences.isEmpty()) {
      lines.add("Dependences, by share of the time that they lost:");
    }
    long lost = dependences.stream().mapToLong(Dependence::lostTime).sum();
    for (Dependence data : dependences.stream().limit(SHOWN).toList()) {
      lines.add(
          format(
              "  %5.1f%%  %s: %,d squashed%s",
              percent(data.lostTime(), lost),
              data.name(),
              data.squashes(),
              data.location().equals(data.name()) ? "" : ", last at " + data.location()));
    }
    return String.join("\n", lines) + "\n";
  }

  private static double percent(long part, long whole) {
    return 100.0 * part / Math.max(1, whole);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
