package programs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Readers who come in the middle of a write: before their lock is elided, as it warms, and after.
 */
public final class Warming {
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private int x;
  private int y;

  private Warming() {}

  int difference() {
    lock.readLock().lock();
    try {
      return x - y;
    } finally {
      lock.readLock().unlock();
    }
  }

  private void writeAmongReaders() throws Exception {
    List<FutureTask<Integer>> readers = new ArrayList<>();
    lock.writeLock().lockInterruptibly();
    try {
      x++;
      for (int i = 0; i < 4; i++) {
        // A writer's own read hold must not be taken for a moment with no writer.
        System.out.print(difference());
        FutureTask<Integer> reader = new FutureTask<>(this::difference);
        readers.add(reader);
        Thread thread = new Thread(reader);
        thread.start();
        while (!reader.isDone() && !lock.hasQueuedThread(thread)) {
          Thread.onSpinWait();
        }
      }
      y++;
    } finally {
      lock.writeLock().unlock();
    }
    for (FutureTask<Integer> reader : readers) {
      System.out.print(reader.get());
    }
    System.out.println(difference());
  }

  public static void main(String[] args) throws Exception {
    Warming warming = new Warming();
    warming.writeAmongReaders();
    warming.writeAmongReaders();
  }
}
