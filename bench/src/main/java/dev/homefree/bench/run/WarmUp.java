package dev.homefree.bench.run;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * Runs a trial's problem on throwaway state until the JIT has finished with it. The rounds are
 * short and the compiler gets the processors to itself between them: on a small computer the
 * workers would otherwise starve it for many seconds.
 */
final class WarmUp {
  private static final Duration ROUND = Duration.ofMillis(100);
  private static final Duration LIMIT = Duration.ofSeconds(5);
  private static final Duration IDLE_PROBE = Duration.ofMillis(30);

  /**
   * The end of a round takes branches that undo compiled code, so one quiet round proves little.
   */
  private static final int QUIET_ROUNDS = 2;

  private static final long QUIET_COMPILE_MILLIS = 15;

  /** In a quiet run the compiler works for at most one part in this many. */
  private static final int QUIET_RUN_RATIO = 100;

  private static final int MAX_TRIES = 4;

  private WarmUp() {}

  /**
   * A timed run that the compiler took part in counts as more warming up, if it is cheap to repeat.
   */
  static Measurement thenMeasure(Trial trial) throws InterruptedException {
    run(trial);
    for (int tries = 1; ; tries++) {
      long before = compileMillis();
      Measurement measurement = new LocalHarness().measure(trial);
      Duration compiling = Duration.ofMillis(compileMillis() - before);
      Duration length = Duration.ofNanos(measurement.elapsed());
      boolean quiet = compiling.multipliedBy(QUIET_RUN_RATIO).compareTo(length) <= 0;
      if (quiet || tries == MAX_TRIES || length.compareTo(LIMIT) > 0 || !measurement.verified()) {
        return measurement;
      }
    }
  }

  private static void run(Trial trial) throws InterruptedException {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    for (int quiet = 0; quiet < QUIET_ROUNDS && System.nanoTime() - deadline < 0; ) {
      long before = compileMillis();
      try (Execution execution = Execution.of(trial)) {
        execution.warmUp(ROUND);
      }
      awaitIdle(deadline);
      quiet = compileMillis() - before < QUIET_COMPILE_MILLIS ? quiet + 1 : 0;
    }
  }

  private static void awaitIdle(long deadline) throws InterruptedException {
    Duration used;
    do {
      Duration before = processorTime();
      Thread.sleep(IDLE_PROBE.toMillis());
      used = processorTime().minus(before);
    } while (used.compareTo(IDLE_PROBE.dividedBy(2)) > 0 && System.nanoTime() - deadline < 0);
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  private static long compileMillis() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit != null && jit.isCompilationTimeMonitoringSupported()
        ? jit.getTotalCompilationTime()
        : 0;
  }
}
