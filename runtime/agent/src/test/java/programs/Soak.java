package programs;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntSupplier;

/** Short-lived threads move money under short-lived locks, among interrupts and exceptions. */
public final class Soak {
  private static final int THREADS = 4;
  private static final int TRANSFERS = 2000;
  private static final int ACCOUNTS = 64;
  private static final int LEAST_ROUNDS = 12;
  private static final long GROWTH_ALLOWED = 4 << 20;

  private final Object monitor = new Object();
  private final Map<Integer, Integer> balances;
  private final Lock writing;
  private final Lock reading;
  private final boolean synchronizes;
  private int transfers;

  /** What a section throws on purpose. */
  private static final class Planned extends RuntimeException {}

  private Soak(int round) {
    ReadWriteLock shared = new ReentrantReadWriteLock();
    balances = round % 2 == 0 ? new TreeMap<>() : new HashMap<>();
    writing = round % 3 == 0 ? shared.writeLock() : new ReentrantLock();
    reading = round % 3 == 0 ? shared.readLock() : writing;
    synchronizes = round % 3 == 1;
  }

  private int guarded(Lock lock, IntSupplier section) {
    if (synchronizes) {
      return monitored(section);
    }
    lock.lock();
    try {
      return section.getAsInt();
    } finally {
      lock.unlock();
    }
  }

  private int monitored(IntSupplier section) {
    synchronized (monitor) {
      return section.getAsInt();
    }
  }

  private int transfer(int from, int to, int mischief) {
    balances.merge(from, -1, (old, change) -> old + change == 0 ? null : old + change);
    if (mischief == 0) {
      Thread.currentThread().interrupt();
    }
    balances.merge(to, 1, (old, change) -> old + change == 0 ? null : old + change);
    transfers++;
    if (mischief == 1) {
      throw new Planned();
    }
    return 0;
  }

  private int imbalance() {
    int total = 0;
    for (int balance : balances.values()) {
      total += balance;
    }
    return total;
  }

  private Void work(SplittableRandom random) {
    for (int i = 0; i < TRANSFERS; i++) {
      int from = random.nextInt(ACCOUNTS);
      int to = random.nextInt(ACCOUNTS);
      int mischief = random.nextInt(50);
      try {
        guarded(writing, () -> transfer(from, to, mischief));
      } catch (Planned planned) {
        Thread.interrupted();
      }
      check(guarded(reading, this::imbalance) == 0, "an audit saw half of a transfer");
    }
    return null;
  }

  private void round(SplittableRandom random) throws Exception {
    List<FutureTask<Void>> tasks = new ArrayList<>();
    for (int thread = 0; thread < THREADS; thread++) {
      SplittableRandom own = random.split();
      tasks.add(new FutureTask<>(() -> work(own)));
      new Thread(tasks.get(thread)).start();
    }
    for (FutureTask<Void> task : tasks) {
      task.get(1, TimeUnit.MINUTES);
    }
    check(transfers == THREADS * TRANSFERS, "a transfer was lost or repeated");
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  private static long liveBytes() {
    System.gc();
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  public static void main(String[] args) throws Exception {
    long length = TimeUnit.SECONDS.toNanos(Long.parseLong(args[0]));
    SplittableRandom random = new SplittableRandom(1);
    long start = System.nanoTime();
    long settled = 0;
    for (int round = 0; round < LEAST_ROUNDS || System.nanoTime() - start < length; round++) {
      new Soak(round).round(random);
      if (settled == 0 && round >= LEAST_ROUNDS / 2 && System.nanoTime() - start >= length / 2) {
        settled = liveBytes();
      }
    }
    long last = liveBytes();
    check(last < settled + GROWTH_ALLOWED, "live bytes grew from " + settled + " to " + last);
    System.out.println("flat: " + (settled >> 10) + " KB live, then " + (last >> 10));
  }
}
