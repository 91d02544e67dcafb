package dev.homefree.examples;

import dev.homefree.AbortCause;
import dev.homefree.machine.Cpu;
import dev.homefree.machine.RetryPolicy;
import dev.homefree.machine.TransactionResult;

/**
 * A retry policy of your own for {@code homefree run --scheme}: wait twice as long after each
 * abort, then give up.
 */
public final class Backoff implements RetryPolicy {
  private static final int RETRIES = 8;
  private static final long FIRST_WAIT_CYCLES = 50;

  @Override
  public Decision afterAbort(Cpu cpu, int aborts, TransactionResult last) {
    if (aborts > RETRIES || last.cause() == AbortCause.CAPACITY) {
      return Decision.LOCK;
    }
    cpu.compute(FIRST_WAIT_CYCLES << aborts);
    return Decision.RETRY;
  }
}
