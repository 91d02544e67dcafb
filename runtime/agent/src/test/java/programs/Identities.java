package programs;

import static programs.Stage.start;
import static programs.Stage.warm;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;

/** A lock whose sections are being elided is still itself. */
public final class Identities implements Serializable {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition condition = lock.newCondition();
  private int value = 1;

  synchronized int underMonitor() {
    return value;
  }

  int underLock() {
    lock.lock();
    try {
      return value;
    } finally {
      lock.unlock();
    }
  }

  public Object reflection() throws Exception {
    warm(() -> underMonitor() + underLock());
    return Stream.of(
            Stream.of(lock.getClass(), condition.getClass()),
            Stream.of(getClass().getDeclaredMethods()),
            Stream.of(getClass().getDeclaredFields()),
            Stream.of(getClass().getInterfaces()),
            Stream.of(getClass().getNestMembers()))
        .flatMap(members -> members.map(String::valueOf))
        .sorted()
        .toList();
  }

  public Object serialization() throws Exception {
    warm(() -> underMonitor() + underLock());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(this);
    }
    Identities twin =
        (Identities)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    Outsider.locked(twin.lock, twin.condition::signalAll);
    return Arrays.hashCode(bytes.toByteArray()) + " " + twin.underLock();
  }

  public Object ownership() throws Exception {
    return warm(this::whoHolds);
  }

  private synchronized String whoHolds() {
    lock.lock();
    try {
      return Thread.holdsLock(this)
          + " "
          + lock.isHeldByCurrentThread()
          + " "
          + lock.getHoldCount();
    } finally {
      lock.unlock();
    }
  }

  public Object deadlock() throws Exception {
    warm(() -> underMonitor() + underLock());
    Phaser bothHold = new Phaser(2);
    Thread first =
        start(
                () ->
                    Outsider.locked(
                        this,
                        () -> {
                          bothHold.arriveAndAwaitAdvance();
                          underLock();
                        }))
            .thread();
    Thread second =
        start(
                () ->
                    Outsider.locked(
                        lock,
                        () -> {
                          bothHold.arriveAndAwaitAdvance();
                          underMonitor();
                        }))
            .thread();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    while (threads.findDeadlockedThreads() == null) {
      Thread.sleep(1);
    }
    return Stream.of(threads.getThreadInfo(threads.findDeadlockedThreads()))
            .map(info -> info.getLockInfo().getClassName())
            .sorted()
            .toList()
        + " "
        + first.getState()
        + " "
        + second.getState();
  }

  public Object size() throws Exception {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Object[] kept = new Object[10_000];
    return warm(
        () -> {
          long before = threads.getCurrentThreadAllocatedBytes();
          for (int i = 0; i < kept.length; i++) {
            kept[i] = i % 2 == 0 ? new ReentrantReadWriteLock() : new Identities();
          }
          return (threads.getCurrentThreadAllocatedBytes() - before) / kept.length;
        });
  }

  public static void main(String[] args) throws Exception {
    Stage.playAll(Identities.class);
  }
}
