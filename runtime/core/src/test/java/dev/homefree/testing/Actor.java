package dev.homefree.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** A second thread in a test, with waits that fail instead of hanging. */
public final class Actor<T> {
  private static final long PATIENCE_SECONDS = 20;

  private final FutureTask<T> task;
  private final Thread thread;

  public interface Action {
    void run() throws Exception;
  }

  private Actor(Callable<T> work) {
    task = new FutureTask<>(work);
    thread = new Thread(task, "actor");
    thread.setDaemon(true);
    thread.start();
  }

  public static <T> Actor<T> calling(Callable<T> work) {
    return new Actor<>(work);
  }

  public static Actor<Void> running(Action action) {
    return new Actor<>(
        () -> {
          action.run();
          return null;
        });
  }

  /** Runs the action on another thread, and waits for it. */
  public static void elsewhere(Action action) {
    running(action).join();
  }

  /** Runs {@code work} on so many threads, released together, and waits for all of them. */
  public static void together(int threads, IntConsumer work) {
    CyclicBarrier start = new CyclicBarrier(threads);
    List<Actor<Void>> actors = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int index = i;
      actors.add(
          running(
              () -> {
                start.await();
                work.accept(index);
              }));
    }
    actors.forEach(Actor::join);
  }

  @SuppressWarnings("ThreadPriorityCheck")
  public static void awaitUntil(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("timed out waiting until " + what);
      }
      Thread.yield();
    }
  }

  public Thread thread() {
    return thread;
  }

  public boolean isDone() {
    return task.isDone();
  }

  /** Waits until the actor has finished or gone to sleep. */
  public Actor<T> settle() {
    awaitUntil("the actor finishes or blocks", () -> isDone() || isAsleep());
    return this;
  }

  /** Waits until the actor has gone to sleep, and fails if it finishes instead. */
  public Actor<T> blocked() {
    if (settle().isDone()) {
      join();
      throw new AssertionError("the actor finished when it should have blocked");
    }
    return this;
  }

  public T join() {
    try {
      return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new AssertionError("the actor failed", e.getCause());
    } catch (InterruptedException | TimeoutException e) {
      throw new AssertionError("the actor is stuck at " + List.of(thread.getStackTrace()), e);
    }
  }

  private boolean isAsleep() {
    Thread.State state = thread.getState();
    return (state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING)
        && LockSupport.getBlocker(thread) != null;
  }
}
