package dev.homefree.machine;

import dev.homefree.internal.machine.clock.Stuck;
import java.util.List;

/** A schedule under which a scenario failed. Its message has the seed and the trace. */
public final class ScheduleFailure extends AssertionError {
  private static final long serialVersionUID = 1;

  /** How a scenario failed. */
  public enum Kind {
    /** It, or one of its threads, threw {@linkplain #getCause the cause}. */
    ASSERTION,
    /** Every thread that had not ended was waiting. */
    DEADLOCK,
    /** The threads were still running at the limit on steps. */
    LIVELOCK
  }

  private final Kind kind;
  private final String seed;
  private final String trace;

  ScheduleFailure(Throwable cause, String seed, List<String> events) {
    super(
        "%s\nReplay it with the seed \"%s\". The last steps were:\n%s"
            .formatted(
                cause instanceof Stuck ? cause.getMessage() : cause.toString().strip(),
                seed,
                String.join("\n", events)),
        cause);
    this.kind =
        cause instanceof Stuck stuck
            ? (stuck.isLivelock() ? Kind.LIVELOCK : Kind.DEADLOCK)
            : Kind.ASSERTION;
    this.seed = seed;
    this.trace = String.join("\n", events);
  }

  public Kind kind() {
    return kind;
  }

  /** Returns what {@link Explorer#replay} needs to run this schedule again. */
  public String seed() {
    return seed;
  }

  /** Returns the last 200 things that the threads did, one a line. */
  public String trace() {
    return trace;
  }
}
