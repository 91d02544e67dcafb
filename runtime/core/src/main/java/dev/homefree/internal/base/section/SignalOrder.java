package dev.homefree.internal.base.section;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * The threads that a lock's conditions have signalled, and that have yet to take the lock. They do
 * so one at a time, so a fair lock serves them in the order of their signals, and before later
 * arrivals.
 */
public final class SignalOrder {
  /** A thread unparks the next after removing itself; the next looks here before it parks. */
  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();

  public SignalOrder() {}

  void add(Thread thread) {
    threads.add(thread);
    wakeFirst();
  }

  boolean isTurnOf(Thread thread) {
    return threads.peek() == thread;
  }

  /**
   * Waits until the calling thread, which has been added or is about to be, is first. An interrupt
   * is kept.
   */
  void awaitTurn() {
    boolean interrupted = false;
    while (!isTurnOf(Thread.currentThread())) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  void leave() {
    threads.remove(Thread.currentThread());
    wakeFirst();
  }

  /** For a thread on its way to the lock: lets those who were signalled go first. */
  public void pass() {
    Thread first = threads.peek();
    if (first != null && first != Thread.currentThread()) {
      threads.add(Thread.currentThread());
      try {
        awaitTurn();
      } finally {
        leave();
      }
    }
  }

  public boolean isEmpty() {
    return threads.isEmpty();
  }

  public List<Thread> threads() {
    return List.copyOf(threads);
  }

  private void wakeFirst() {
    LockSupport.unpark(threads.peek());
  }
}
