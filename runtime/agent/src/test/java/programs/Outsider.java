package programs;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Code that the tests exclude. */
public final class Outsider {
  private Outsider() {}

  static Lock newLock() {
    return new ReentrantLock() {};
  }

  static Object locked(Object monitor, Runnable work) {
    synchronized (monitor) {
      work.run();
    }
    return monitor;
  }

  static Object locked(Lock lock, Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
    return lock;
  }
}
