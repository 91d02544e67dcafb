package dev.homefree.internal.machine.elision;

import static java.util.Objects.requireNonNull;

import dev.homefree.machine.BaseLock;
import dev.homefree.machine.RetryPolicy;
import java.util.List;
import java.util.stream.Stream;

/** Elision in software, over RTM: a policy says what follows each abort. */
public final class RetryingElision implements ElisionPolicy {
  private final RetryPolicy policy;
  private final boolean subscribesFirst;
  private final List<BaseLock> auxiliaries;

  public RetryingElision(RetryPolicy policy, int auxiliaryLocks) {
    this.policy = policy;
    this.subscribesFirst = policy.readsLockFirst();
    this.auxiliaries = Stream.generate(BaseLock::mcs).limit(auxiliaryLocks).toList();
  }

  @Override
  public void enter(MachineSection section) {
    RetryPolicy.Decision decision = decide(section);
    if (decision == RetryPolicy.Decision.LOCK) {
      section.acquire();
      return;
    }
    if (decision == RetryPolicy.Decision.QUEUE) {
      section.acquireAuxiliary(
          auxiliaries.get(section.processor().lastAbort().line() % auxiliaries.size()));
    }
    if (subscribesFirst) {
      section.beginSubscribed();
    } else {
      section.processor().begin();
    }
  }

  private RetryPolicy.Decision decide(MachineSection section) {
    if (section.aborts() == 0) {
      return RetryPolicy.Decision.RETRY;
    }
    return section.needsLock()
        ? RetryPolicy.Decision.LOCK
        : requireNonNull(
            policy.afterAbort(section.cpu(), section.aborts(), section.processor().lastAbort()),
            "the retry policy returned null");
  }

  @Override
  public void commit(MachineSection section) {
    if (!subscribesFirst) {
      section.subscribe();
    }
    section.processor().commit();
  }
}
