package programs;

import static programs.Stage.start;
import static programs.Stage.warm;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** What a lock promises besides exclusion. Barriers are in {@link Races}. */
public final class Guarantees {
  private final ReentrantLock fair = new ReentrantLock(true);
  private final ReentrantReadWriteLock both = new ReentrantReadWriteLock();
  private int value;

  private int read(Lock lock) {
    lock.lock();
    try {
      return value;
    } finally {
      lock.unlock();
    }
  }

  private int readInterruptibly() throws InterruptedException {
    fair.lockInterruptibly();
    try {
      return value;
    } finally {
      fair.unlock();
    }
  }

  private synchronized int peek() {
    return value;
  }

  private synchronized void increment() {
    value++;
  }

  /** The lock is free for a moment before the queued writer wakes. */
  public Object aFairLockIsNotOvertaken() throws Exception {
    warm(() -> read(fair));
    int overtaken = 0;
    for (int round = 1; round <= 200; round++) {
      Outsider.locked(fair, () -> start(() -> Outsider.locked(fair, () -> value++)).settles());
      overtaken += read(fair) == round ? 0 : 1;
    }
    return overtaken;
  }

  public Object aWriterWaitsForARealReader() throws Exception {
    warm(() -> read(both.readLock()));
    List<Stage.Actor<Object>> writer = new ArrayList<>();
    List<Boolean> finished = new ArrayList<>();
    Outsider.locked(
        both.readLock(),
        () -> {
          writer.add(start(() -> Outsider.locked(both.writeLock(), () -> value++)));
          finished.add(writer.get(0).settles());
        });
    writer.get(0).result();
    return finished + " " + read(both.readLock());
  }

  public Object aWriterGetsPastPollers() throws Exception {
    warm(this::peek);
    ExecutorService pool =
        Runtime.version().feature() >= 24
            ? (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
            : Executors.newCachedThreadPool();
    List<Future<?>> tasks = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      tasks.add(
          pool.submit(
              () -> {
                while (peek() == 0) {
                  Thread.onSpinWait();
                }
              }));
    }
    tasks.add(pool.submit(this::increment));
    pool.shutdown();
    for (Future<?> task : tasks) {
      task.get(1, TimeUnit.MINUTES);
    }
    return peek();
  }

  /** A monitor never uses up a permit, however long it is waited for. */
  public Object aPermitSurvives() throws Exception {
    warm(this::peek);
    List<Stage.Actor<Integer>> reader = new ArrayList<>();
    Outsider.locked(
        this,
        () -> {
          reader.add(
              start(
                  () -> {
                    LockSupport.unpark(Thread.currentThread());
                    int seen = peek();
                    LockSupport.park();
                    return seen;
                  }));
          reader.get(0).settles();
          value++;
        });
    return reader.get(0).result();
  }

  public Object anInterruptIsKeptOrThrown() throws Exception {
    warm(() -> readInterruptibly() + peek());
    Thread.currentThread().interrupt();
    String kept = peek() + " " + Thread.currentThread().isInterrupted();
    try {
      return kept + " " + readInterruptibly();
    } catch (InterruptedException e) {
      return kept + " thrown " + Thread.interrupted();
    }
  }

  public static void main(String[] args) throws Exception {
    Stage.playAll(Guarantees.class);
  }
}
