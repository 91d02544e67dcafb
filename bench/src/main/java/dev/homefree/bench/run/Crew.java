package dev.homefree.bench.run;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.homefree.bench.VerificationException;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The threads of one run: it starts them together, stops them, and times them. */
final class Crew {
  /** Short batches return often, so the timed loop is compiled whole rather than on the stack. */
  private static final int BATCH_STEPS = 256;

  /** Every step reads the stop flag, so it lies amid 128 bytes of padding on either side. */
  private static final int STOP_FLAG = 32;

  private final AtomicIntegerArray flags = new AtomicIntegerArray(2 * STOP_FLAG + 1);
  private final Phaser phases;
  private final CountDownLatch ready;
  private final CountDownLatch start = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);
  private final AtomicInteger running;
  private final AtomicLong operations = new AtomicLong();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  private Crew(Job job, int threads) {
    phases =
        new Phaser(threads) {
          @Override
          protected boolean onAdvance(int phase, int parties) {
            return flags.get(STOP_FLAG) != 0 || !job.nextPhase();
          }
        };
    ready = new CountDownLatch(threads);
    running = new AtomicInteger(threads);
  }

  /** Runs the job. If a worker throws, so does this, without waiting for the others. */
  static Timing run(Job job, int threads, Length length) throws InterruptedException {
    var crew = new Crew(job, threads);
    try {
      for (int index = 0; index < threads; index++) {
        crew.spawn(job, index, length.quota(index, threads));
      }
      return crew.time(length.nanos());
    } finally {
      crew.stop();
    }
  }

  private void spawn(Job job, int index, long quota) {
    var thread = new Thread(() -> work(job, index, quota), "worker-" + index);
    thread.setDaemon(true);
    thread.start();
  }

  private Timing time(long limitNanos) throws InterruptedException {
    ready.await();
    long began = System.nanoTime();
    start.countDown();
    if (!finished.await(limitNanos, NANOSECONDS)) {
      stop();
      finished.await();
    }
    long nanos = System.nanoTime() - began;
    Throwable thrown = failure.get();
    if (thrown instanceof OutOfMemoryError outOfMemory) {
      throw outOfMemory;
    }
    if (thrown instanceof VerificationException wrong) {
      throw wrong;
    }
    if (thrown != null) {
      throw new IllegalStateException("a worker failed", thrown);
    }
    return new Timing(operations.get(), nanos);
  }

  private void stop() {
    flags.set(STOP_FLAG, 1);
    phases.forceTermination();
    start.countDown();
  }

  private void work(Job job, int index, long quota) {
    try {
      Worker worker;
      try {
        worker = job.newWorker(index);
      } finally {
        ready.countDown();
      }
      start.await();
      long steps = runSteps(worker, quota);
      while (phases.arriveAndAwaitAdvance() >= 0 && !phases.isTerminated()) {
        steps += runSteps(job.newWorker(index), quota - steps);
      }
      operations.addAndGet(steps);
      if (running.decrementAndGet() == 0) {
        finished.countDown();
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      finished.countDown();
    }
  }

  private long runSteps(Worker worker, long quota) {
    long steps = 0;
    int batch;
    do {
      batch = runBatch(worker, flags, (int) Math.min(BATCH_STEPS, quota - steps));
      steps += batch;
    } while (batch == BATCH_STEPS);
    return steps;
  }

  private static int runBatch(Worker worker, AtomicIntegerArray flags, int limit) {
    int steps = 0;
    while (steps < limit && flags.get(STOP_FLAG) == 0 && worker.step()) {
      steps++;
    }
    return steps;
  }
}
