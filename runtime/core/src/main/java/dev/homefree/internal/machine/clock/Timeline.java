package dev.homefree.internal.machine.clock;

import dev.homefree.machine.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** What each core did, up to a limit on the number of spans. */
public final class Timeline {
  /** A span, in its exported form. */
  public record Entry(
      int core, long start, long end, Activity activity, String detail, OptionalInt abortedBy)
      implements Span {}

  private final int maxSpans;
  private final List<Span> spans = new ArrayList<>();

  public Timeline(int maxSpans) {
    this.maxSpans = maxSpans;
  }

  boolean hasRoom() {
    return spans.size() < maxSpans;
  }

  void add(Entry span) {
    if (hasRoom()) {
      spans.add(span);
    }
  }

  public List<Span> spans() {
    return List.copyOf(spans);
  }
}
