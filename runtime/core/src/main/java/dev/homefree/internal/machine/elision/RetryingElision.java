package dev.homefree.internal.machine.elision;

import dev.homefree.AbortCause;
import dev.homefree.internal.machine.cache.Status;
import dev.homefree.machine.BaseLock;
import java.util.List;
import java.util.stream.Stream;

/**
 * The thesis's software-assisted schemes, over RTM: SCM, SLR, and the two together.
 *
 * <p>With SCM an aborted thread queues on a fair auxiliary lock and speculates again, so
 * conflicting threads take turns without disturbing the rest. With SLR the main lock is read only
 * at commit.
 */
public final class RetryingElision implements ElisionPolicy {
  private final boolean subscribesFirst;
  private final int retries;
  private final List<BaseLock> auxiliaries;

  private RetryingElision(boolean subscribesFirst, int retries, int auxiliaryLocks) {
    this.subscribesFirst = subscribesFirst;
    this.retries = retries;
    this.auxiliaries = Stream.generate(BaseLock::mcs).limit(auxiliaryLocks).toList();
  }

  public static RetryingElision subscribingFirst(int retries, int auxiliaryLocks) {
    return new RetryingElision(true, retries, auxiliaryLocks);
  }

  public static RetryingElision subscribingLast(int retries, int auxiliaryLocks) {
    return new RetryingElision(false, retries, auxiliaryLocks);
  }

  @Override
  public void enter(MachineSection section) {
    if (section.aborts() == 1 && !auxiliaries.isEmpty()) {
      int line = section.processor().lastAbort().line();
      section.acquireAuxiliary(auxiliaries.get(line % auxiliaries.size()));
    }
    if (givesUp(section)) {
      section.acquire();
    } else if (subscribesFirst) {
      section.beginSubscribed();
    } else {
      section.processor().begin();
    }
  }

  /**
   * A real acquisition costs SLR little, so only it takes the status's word that retrying is
   * futile.
   */
  private boolean givesUp(MachineSection section) {
    if (section.aborts() == 0) {
      return false;
    }
    Status last = section.processor().lastAbort();
    boolean futile = !last.mayRetry() && last.cause() != AbortCause.LOCK_BUSY;
    return section.needsLock() || section.aborts() > retries || (futile && !subscribesFirst);
  }

  @Override
  public void commit(MachineSection section) {
    if (!subscribesFirst) {
      section.subscribe();
    }
    section.processor().commit();
  }
}
