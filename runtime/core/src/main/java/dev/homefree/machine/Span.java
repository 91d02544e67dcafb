package dev.homefree.machine;

import dev.homefree.internal.machine.clock.Timeline;
import java.util.OptionalInt;

/** A stretch of one core's simulated time. Between spans a core runs ordinary code. Immutable. */
public sealed interface Span permits Timeline.Entry {
  /** What a core was doing. Later releases may add more. */
  enum Activity {
    /** Running an attempt that went on to commit. */
    SPECULATING,
    /** Running an attempt that was thrown away. */
    ABORTED,
    WAITING,
    /** Holding a lock, or a loop's homefree token. */
    HOLDING
  }

  int core();

  /** Returns the first cycle. */
  long start();

  /** Returns the cycle after the last. */
  long end();

  Activity activity();

  /** Returns, for people, why an attempt was aborted; otherwise nothing. */
  String detail();

  /** Returns the core whose access aborted the attempt, if one did. */
  OptionalInt abortedBy();
}
