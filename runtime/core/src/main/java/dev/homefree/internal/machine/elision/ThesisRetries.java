package dev.homefree.internal.machine.elision;

import dev.homefree.AbortCause;
import dev.homefree.machine.Cpu;
import dev.homefree.machine.RetryPolicy;
import dev.homefree.machine.TransactionResult;

/**
 * The thesis's software-assisted schemes. With SCM an aborted thread queues on a fair auxiliary
 * lock and speculates again, so conflicting threads take turns without disturbing the rest. With
 * SLR the main lock is read only at commit.
 */
public record ThesisRetries(boolean readsLockFirst, int retries, boolean queues)
    implements RetryPolicy {
  @Override
  public Decision afterAbort(Cpu cpu, int aborts, TransactionResult last) {
    // A real acquisition costs SLR little, so only it takes the status's word that retrying is
    // futile.
    boolean futile = !readsLockFirst && !last.mayRetry() && last.cause() != AbortCause.LOCK_BUSY;
    if (futile || aborts > retries) {
      return Decision.LOCK;
    }
    return queues ? Decision.QUEUE : Decision.RETRY;
  }
}
