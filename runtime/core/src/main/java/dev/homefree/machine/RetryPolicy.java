package dev.homefree.machine;

/**
 * What a section does after its hardware transaction aborts; see {@link Machine#newRetryingLock}.
 * All of a lock's threads share one policy. It is not asked after an abort that no retry can get
 * past, such as for I/O.
 */
@FunctionalInterface
public interface RetryPolicy {
  /** The next step. Later releases may add more. */
  enum Decision {
    RETRY,
    /**
     * Retries once it has a fair auxiliary lock, which it keeps until the section ends or takes the
     * main one.
     */
    QUEUE,
    /** Takes the lock for real. */
    LOCK
  }

  /**
   * Decides. To back off first, call {@link Cpu#compute}.
   *
   * @param aborts how often this section has aborted, from one
   */
  Decision afterAbort(Cpu cpu, int aborts, TransactionResult last);

  /**
   * Returns whether a transaction reads the lock as it begins, as by default, or only as it
   * commits, as under {@link Scheme#SLR}.
   */
  default boolean readsLockFirst() {
    return true;
  }
}
