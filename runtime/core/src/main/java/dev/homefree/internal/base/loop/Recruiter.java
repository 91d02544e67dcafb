package dev.homefree.internal.base.loop;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Asks an executor for helpers, on behalf of one run at a time. A task serves only the offer that
 * it was submitted for, since an executor may give it that submitter's context. Tasks may start
 * late or never, so the offer is repeated, ever more slowly while none starts.
 */
public final class Recruiter {
  /** How many rounds of tasks may go unanswered before a new offer has to wait its turn too. */
  private static final int FREE_ROUNDS = 16;

  private static final long SHORTEST_PAUSE_NANOS = 1_000_000;
  private static final long FIRST_BACKOFF_NANOS = 20_000_000;
  private static final long LONGEST_BACKOFF_NANOS = 500_000_000;

  private final int helpers;
  private final Executor executor;

  /** Rounds submitted since a task last started. Only advice. */
  private final AtomicInteger unanswered = new AtomicInteger();

  private @Nullable Offer offer;
  private long submittedAt;
  private long backoffNanos = FIRST_BACKOFF_NANOS;

  private final class Offer implements Runnable {
    private final AtomicInteger inside = new AtomicInteger();

    /** Publishes the job. Cleared, so that a queued task pins none of the user's data. */
    private volatile @Nullable Runnable job;

    @Override
    public void run() {
      unanswered.set(0);
      Runnable wanted = job;
      try {
        if (inside.incrementAndGet() <= helpers && wanted != null) {
          wanted.run();
        }
      } finally {
        inside.decrementAndGet();
      }
    }
  }

  public Recruiter(int helpers, Executor executor) {
    this.helpers = helpers;
    this.executor = executor;
  }

  public void offer(Runnable job) {
    Offer made = new Offer();
    made.job = job;
    offer = made;
    if (unanswered.get() < FREE_ROUNDS) {
      submit(made, helpers);
    } else {
      remind();
    }
  }

  public int present() {
    return offer == null ? 0 : offer.inside.get();
  }

  public void remind() {
    int missing = helpers - present();
    if (offer == null || missing <= 0) {
      return;
    }
    boolean answered = unanswered.get() == 0;
    if (System.nanoTime() - submittedAt > (answered ? SHORTEST_PAUSE_NANOS : backoffNanos)) {
      backoffNanos =
          answered ? FIRST_BACKOFF_NANOS : Math.min(LONGEST_BACKOFF_NANOS, 2 * backoffNanos);
      submit(offer, missing);
    }
  }

  private void submit(Offer task, int times) {
    submittedAt = System.nanoTime();
    unanswered.incrementAndGet();
    try {
      for (int i = 0; i < times; i++) {
        executor.execute(task);
      }
    } catch (RejectedExecutionException full) {
      // The loop needs no helper, and will ask again.
    }
  }

  public void withdraw() {
    if (offer != null) {
      offer.job = null;
      offer = null;
    }
  }
}
