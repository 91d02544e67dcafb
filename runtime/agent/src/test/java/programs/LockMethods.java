package programs;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The rest of the JDK locks' behaviour. */
@SuppressWarnings("LockNotBeforeTry")
public final class LockMethods {
  private final ReentrantLock lock = new ReentrantLock(true);
  private final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
  private int first;
  private int second;

  private LockMethods() {}

  private int difference(Lock guard) {
    guard.lock();
    try {
      return first - second;
    } finally {
      guard.unlock();
    }
  }

  /** A waiter gives up the lock, so a reader gets in and sees its work so far. */
  private void waits(Lock writing, Lock reading, Predicate<Condition> hasWaiters)
      throws InterruptedException {
    Condition done = writing.newCondition();
    Thread waiter =
        new Thread(
            () -> {
              writing.lock();
              try {
                first++;
                while (second < first) {
                  done.awaitUninterruptibly();
                }
              } finally {
                writing.unlock();
              }
            });
    waiter.start();
    while (difference(reading) == 0) {
      Thread.onSpinWait();
    }
    writing.lockInterruptibly();
    System.out.println(
        hasWaiters.test(done) + " " + writing.tryLock() + " " + writing.tryLock(1, TimeUnit.DAYS));
    second++;
    done.signalAll();
    IntStream.range(0, 3).forEach(hold -> writing.unlock());
    waiter.join();
    for (Runnable misuse :
        List.<Runnable>of(
            writing::unlock, reading::unlock, done::signal, done::awaitUninterruptibly)) {
      try {
        misuse.run();
      } catch (IllegalMonitorStateException e) {
        System.out.println("refused, and then " + difference(reading));
      }
    }
  }

  private void queues() throws InterruptedException {
    lock.lock();
    Thread reader = new Thread(() -> System.out.println("read " + difference(lock)));
    first++;
    reader.start();
    while (!lock.hasQueuedThread(reader)) {
      Thread.onSpinWait();
    }
    System.out.println(lock.getQueueLength() + " " + lock.isFair() + " " + lock.getHoldCount());
    second++;
    lock.unlock();
    reader.join();
  }

  private static Object roundTrip(Object object) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  public static void main(String[] args) throws Exception {
    LockMethods locks = new LockMethods();
    locks.waits(locks.lock, locks.lock, locks.lock::hasWaiters);
    locks.waits(
        locks.readWrite.writeLock(), locks.readWrite.readLock(), locks.readWrite::hasWaiters);
    locks.queues();
    for (Object each :
        List.of(
            locks.lock, locks.readWrite, locks.readWrite.readLock(), locks.lock.newCondition())) {
      System.out.println(roundTrip(each).getClass());
    }
  }
}
