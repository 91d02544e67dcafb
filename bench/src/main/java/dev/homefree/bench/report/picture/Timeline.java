package dev.homefree.bench.report.picture;

import dev.homefree.bench.Names;
import dev.homefree.bench.report.Figures;
import dev.homefree.machine.Span;
import java.util.List;
import java.util.stream.IntStream;

/** What each core did around the first abort of a run, and who aborted whom. */
public final class Timeline implements Picture {
  /** Enough of a run to find its first trouble in. */
  public static final int SPANS_WANTED = 20_000;

  private static final int WIDTH = 1100;
  private static final double LEFT = 66;
  private static final double RIGHT = WIDTH - 24;
  private static final double ROW = 26;
  private static final double BAR = 16;
  private static final int MIN_SPANS = 48;
  private static final int SPANS_PER_CORE = 14;

  /** In the order of {@link #kind}. */
  private static final List<String> NAMES =
      List.of("speculating, committed", "speculating, aborted", "waiting", "holding the lock");

  private static final List<String> COLOURS = List.of("#009e73", "#d55e00", "#d0d7de", "#0072b2");

  private final String title;
  private final int cores;
  private final List<Span> spans;
  private final long from;
  private final long to;

  /** {@code spans} are in the order in which they ended, and there is at least one. */
  public Timeline(String title, int cores, List<Span> spans) {
    this.title = title;
    this.cores = cores;
    this.spans = spans;
    int shown = Math.max(MIN_SPANS, SPANS_PER_CORE * cores);
    int first = Math.max(0, Math.min(firstTrouble(spans) - shown / 2, spans.size() - shown));
    List<Span> window = spans.subList(first, Math.min(spans.size(), first + shown));
    from = first == 0 ? 0 : window.stream().mapToLong(Span::end).min().orElseThrow();
    to = Math.max(from + 1, window.stream().mapToLong(Span::end).max().orElseThrow());
  }

  private Timeline(Timeline shorter, long cycles) {
    title = shorter.title;
    cores = shorter.cores;
    spans = shorter.spans;
    from = shorter.from;
    to = from + cycles;
  }

  /** The time that it needs to show. */
  long cycles() {
    return to - from;
  }

  Timeline over(long cycles) {
    return new Timeline(this, cycles);
  }

  @Override
  public String svg() {
    var canvas = new Canvas(title, WIDTH);
    double top = canvas.legend(NAMES, COLOURS::get);
    canvas.text(RIGHT, 44, "end", "An arrow leads from a core to the one that it aborted");
    double bottom = top + ROW * cores;
    drawAxes(canvas, top, bottom);
    List<Span> visible =
        spans.stream().filter(span -> span.end() > from && span.start() < to).toList();
    for (Span span : visible) {
      double width = Math.max(0.5, x(span.end()) - x(span.start()) - 0.5);
      canvas.box(
          x(span.start()),
          middle(top, span.core()) - BAR / 2,
          width,
          BAR,
          COLOURS.get(kind(span)),
          describe(span));
    }
    for (Span span : visible) {
      if (span.abortedBy().isPresent() && span.end() <= to) {
        drawBlame(canvas, top, span, span.abortedBy().getAsInt());
      }
    }
    return canvas.finish("timeline", bottom + 48);
  }

  private void drawAxes(Canvas canvas, double top, double bottom) {
    Ticks ticks = Ticks.upTo((double) (to - from));
    for (int tick = 0; ticks.value(tick) <= to - from; tick++) {
      double x = LEFT + (RIGHT - LEFT) * ticks.value(tick) / (to - from);
      canvas.line(x, top, x, bottom, Canvas.GRID);
      canvas.text(x, bottom + 17, "middle", ticks.label(tick));
    }
    for (int core = 0; core < cores; core++) {
      canvas.text(LEFT - 8, middle(top, core) + 4, "end", "core " + core);
    }
    canvas.text(
        (LEFT + RIGHT) / 2,
        bottom + 37,
        "middle",
        from == 0 ? "Simulated cycles" : "Simulated cycles after cycle " + Figures.count(from));
  }

  private void drawBlame(Canvas canvas, double top, Span victim, int culprit) {
    double edge = culprit < victim.core() ? -BAR / 2 : BAR / 2;
    canvas.arrow(
        x(victim.end()), middle(top, culprit), middle(top, victim.core()) + edge, describe(victim));
  }

  /** The first abort, or the start if there is none. */
  private static int firstTrouble(List<Span> spans) {
    return IntStream.range(0, spans.size())
        .filter(index -> spans.get(index).activity() == Span.Activity.ABORTED)
        .findFirst()
        .orElse(0);
  }

  private static int kind(Span span) {
    return switch (span.activity()) {
      case SPECULATING -> 0;
      case ABORTED -> 1;
      case WAITING -> 2;
      case HOLDING -> 3;
    };
  }

  private static String describe(Span span) {
    var text = new StringBuilder("core " + span.core() + " " + Names.of(span.activity()));
    span.abortedBy().ifPresent(core -> text.append(" by core ").append(core));
    text.append(", ").append(span.end() - span.start()).append(" cycles");
    return span.detail().isEmpty() ? text.toString() : text + ": " + span.detail();
  }

  private static double middle(double top, int core) {
    return top + ROW * (core + 0.5);
  }

  private double x(long cycle) {
    return LEFT + (RIGHT - LEFT) * Math.max(0, Math.min(1, (double) (cycle - from) / (to - from)));
  }
}
