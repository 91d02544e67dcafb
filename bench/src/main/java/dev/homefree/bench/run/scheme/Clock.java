package dev.homefree.bench.run.scheme;

import dev.homefree.machine.Machine;
import java.io.Serializable;

/**
 * What times a run.
 *
 * @param timelineSpans how much of a simulated run's timeline to keep
 */
public record Clock(boolean simulated, int timelineSpans) implements Serializable {
  public static final Clock REAL = new Clock(false, 0);
  public static final Clock SIMULATED = new Clock(true, 0);
  public static final int MAX_SIMULATED_THREADS = 64;

  public Meter meterOn(Machine machine) {
    return simulated ? cycles -> machine.cpu().compute(cycles) : Meter.NONE;
  }
}
