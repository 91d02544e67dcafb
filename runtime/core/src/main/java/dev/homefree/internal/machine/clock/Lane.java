package dev.homefree.internal.machine.clock;

import dev.homefree.machine.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * Turns one thread's changes of activity into spans. Waiting hides speculating, which hides
 * holding.
 */
public final class Lane {
  private final Timeline timeline;
  private final Strand strand;

  /** The running attempt's spans so far. How they end up depends on how it does. */
  private final List<Timeline.Entry> undecided = new ArrayList<>();

  private long since;
  private boolean waiting;
  private boolean speculating;
  private int holds;

  Lane(Timeline timeline, Strand strand) {
    this.timeline = timeline;
    this.strand = strand;
    this.since = strand.time;
  }

  public void waiting(boolean value) {
    closeSpan();
    waiting = value;
  }

  /** Notes a lock, or the homefree token, taken or given up. */
  public void holding(boolean taken) {
    closeSpan();
    holds += taken ? 1 : -1;
  }

  public void speculating() {
    closeSpan();
    speculating = true;
  }

  public void committed() {
    decide(Span.Activity.SPECULATING, "", OptionalInt.empty());
  }

  public void aborted(String detail, OptionalInt by) {
    decide(Span.Activity.ABORTED, detail, by);
  }

  void end() {
    committed();
  }

  private void decide(Span.Activity activity, String detail, OptionalInt by) {
    closeSpan();
    speculating = false;
    for (Timeline.Entry span : undecided) {
      timeline.add(new Timeline.Entry(span.core(), span.start(), span.end(), activity, detail, by));
    }
    undecided.clear();
  }

  private void closeSpan() {
    if (strand.time > since && timeline.hasRoom()) {
      if (waiting) {
        timeline.add(span(Span.Activity.WAITING));
      } else if (speculating) {
        undecided.add(span(Span.Activity.SPECULATING));
      } else if (holds > 0) {
        timeline.add(span(Span.Activity.HOLDING));
      }
    }
    since = strand.time;
  }

  private Timeline.Entry span(Span.Activity activity) {
    return new Timeline.Entry(strand.core, since, strand.time, activity, "", OptionalInt.empty());
  }
}
