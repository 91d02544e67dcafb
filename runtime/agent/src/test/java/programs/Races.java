package programs;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Sections that a second thread strikes at the worst moment, or that a crowd runs. */
public final class Races {
  private static final int MOST_PLATFORM_THREADS = 300;

  private final Stage.Pause pause = new Stage.Pause();
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Integer, Integer> balances = new TreeMap<>();
  private final int[] next = {1, -1};
  private final long[] lanes = new long[64];
  private long x;
  private long y;
  private volatile boolean closed;
  private volatile boolean freed;
  private int handlerRuns;
  private int finallyRuns;

  private Races() {}

  long divides() {
    long sum = 7;
    lock.lock();
    try {
      sum += 1;
      long first = x;
      pause.here();
      return sum + 1 / (first - y + 1);
    } catch (Throwable anything) {
      handlerRuns++;
      return -1;
    } finally {
      lock.unlock();
    }
  }

  long dividesInCallee() {
    lock.lock();
    try {
      return divideAndCleanUp();
    } finally {
      lock.unlock();
    }
  }

  private long divideAndCleanUp() {
    try {
      long first = x;
      pause.here();
      return 1 / (first - y + 1);
    } finally {
      finallyRuns++;
    }
  }

  long returnsDifference() {
    lock.lock();
    try {
      long first = x;
      pause.here();
      return first - y;
    } finally {
      lock.unlock();
    }
  }

  int loops() {
    lock.lock();
    try {
      int fromFirst = next[0];
      pause.here();
      int at = 0;
      while (at >= 0) {
        at = at == 0 ? fromFirst : next[1];
      }
      return at;
    } finally {
      lock.unlock();
    }
  }

  int allocates() {
    lock.lock();
    try {
      long first = x;
      pause.here();
      return new long[(int) (y - first) * 2_000_000_000].length;
    } finally {
      lock.unlock();
    }
  }

  long increments() {
    lock.lock();
    try {
      long seen = x;
      pause.here();
      x = seen + 1;
      y++;
      return x - y;
    } finally {
      lock.unlock();
    }
  }

  /** Must not use what the rival frees once it has closed and passed through the lock. */
  boolean usesUnlessClosed() {
    lock.lock();
    try {
      boolean open = !closed;
      pause.here();
      x += open ? 1 : 0;
      return open;
    } finally {
      lock.unlock();
    }
  }

  boolean seesFreedWhileOpen() {
    lock.lock();
    try {
      boolean open = !closed;
      pause.here();
      return open && freed;
    } finally {
      lock.unlock();
    }
  }

  void close() {
    closed = true;
    lock.lock();
    try {
      Objects.requireNonNull(balances);
    } finally {
      lock.unlock();
    }
    freed = true;
  }

  void rotate() {
    lock.lock();
    try {
      x++;
      y++;
      next[0] = next[0] == 1 ? -1 : 1;
      next[1] = next[1] == 0 ? -1 : 0;
    } finally {
      lock.unlock();
    }
  }

  private static void race(String name, Function<Races, Object> section) throws Exception {
    race(name, section, Races::rotate);
  }

  /** Runs the section until one run has had the whole of the rival's action during its pause. */
  private static void race(String name, Function<Races, Object> section, Consumer<Races> rival)
      throws Exception {
    System.out.println(
        name
            + ": "
            + Stage.untilStruck(
                () -> {
                  Races fresh = new Races();
                  Stage.warm(
                      () -> {
                        fresh.close();
                        fresh.reset();
                        return section.apply(fresh);
                      });
                  fresh.reset();
                  return fresh
                      .pause
                      .race(
                          () -> section.apply(fresh), Executors.callable(() -> rival.accept(fresh)))
                      .map(
                          result ->
                              result
                                  + " "
                                  + fresh.handlerRuns
                                  + " "
                                  + fresh.finallyRuns
                                  + " "
                                  + fresh.x);
                }));
  }

  private void reset() {
    x = 0;
    y = 0;
    finallyRuns = 0;
    closed = false;
    freed = false;
  }

  void transfer(int from, int to) {
    lock.lock();
    try {
      balances.merge(from, -1, (old, change) -> old + change == 0 ? null : old + change);
      balances.merge(to, 1, (old, change) -> old + change == 0 ? null : old + change);
    } finally {
      lock.unlock();
    }
  }

  long audit() {
    lock.lock();
    try {
      long total = 0;
      for (int balance : balances.values()) {
        total += balance;
      }
      return total;
    } finally {
      lock.unlock();
    }
  }

  /** Long, and writes first: only buffering lets two of these overlap. */
  void fillsOwnLane(int lane) {
    lock.lock();
    try {
      lanes[32 * lane]++;
      long noise = lanes[32 * lane];
      for (int i = 0; i < 100_000; i++) {
        noise = noise * 6364136223846793005L + i;
      }
      lanes[32 * lane + 1] += noise == 0 ? 2 : 1;
    } finally {
      lock.unlock();
    }
  }

  private static void together(int threads, IntConsumer work) throws Exception {
    ExecutorService pool =
        threads > MOST_PLATFORM_THREADS
            ? (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
            : Executors.newFixedThreadPool(threads);
    List<Future<?>> done =
        IntStream.range(0, threads)
            .<Future<?>>mapToObj(thread -> pool.submit(() -> work.accept(thread)))
            .toList();
    pool.shutdown();
    for (Future<?> each : done) {
      each.get();
    }
  }

  private void crowd(int threads, int rounds) throws Exception {
    AtomicLong imbalance = new AtomicLong();
    together(
        threads,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < rounds; i++) {
            transfer(random.nextInt(32), random.nextInt(32));
            imbalance.addAndGet(Math.abs(audit()));
          }
        });
    System.out.println("imbalance " + imbalance + ", locked " + lock.isLocked());
  }

  public static void main(String[] args) throws Exception {
    Races races = new Races();
    if (args[0].equals("forced")) {
      race("divides", Races::divides);
      race("dividesInCallee", Races::dividesInCallee);
      race("returnsDifference", Races::returnsDifference);
      race("loops", Races::loops);
      race("allocates", Races::allocates);
      race("increments", Races::increments);
    } else if (args[0].equals("barrier")) {
      race("usesUnlessClosed", Races::usesUnlessClosed, Races::close);
      race("seesFreedWhileOpen", Races::seesFreedWhileOpen, Races::close);
    } else if (args[0].equals("crowd")) {
      races.crowd(3, 10_000);
      races.crowd(Runtime.version().feature() >= 21 ? 100_000 : MOST_PLATFORM_THREADS, 2);
    } else {
      together(2, lane -> IntStream.range(0, 3000).forEach(i -> races.fillsOwnLane(lane)));
      System.out.println(Arrays.stream(races.lanes).sum());
    }
  }
}
