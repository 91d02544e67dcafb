package dev.homefree.trials;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * Runs one {@link Load} in this JVM. {@code CLASS THREADS time SECONDS} prints operations a second,
 * after a warm-up half as long again. {@code CLASS THREADS count TURNS} prints a digest.
 */
public final class Driver {
  private static final int BATCH = 16;

  /** Keeps the threads' counts on cache lines of their own. */
  private static final int SPACING = 32;

  private final Load load;
  private final AtomicLongArray done;
  private final List<Future<Long>> digests = new ArrayList<>();

  /** Volatile only so that the threads see it. */
  private volatile long lastTurn;

  private Driver(Load load, int threads, long turns) {
    this.load = load;
    this.done = new AtomicLongArray((threads + 1) * SPACING);
    this.lastTurn = turns;
  }

  private void start(int thread) {
    FutureTask<Long> task = new FutureTask<>(() -> work(thread));
    digests.add(task);
    new Thread(task).start();
  }

  private long work(int thread) throws Exception {
    long digest = 0;
    for (long turn = 0; turn < lastTurn; turn += BATCH) {
      digest += batch(thread, (int) turn & Integer.MAX_VALUE);
      done.setOpaque((thread + 1) * SPACING, turn + BATCH);
    }
    return digest;
  }

  private long batch(int thread, int first) throws Exception {
    long digest = 0;
    for (int i = 0; i < BATCH; i++) {
      digest += load.run(thread, first + i);
    }
    return digest;
  }

  private long total() {
    return IntStream.range(0, done.length()).mapToLong(done::get).sum();
  }

  private double time(long millis) throws InterruptedException {
    Thread.sleep(millis * 3 / 2);
    long before = total();
    long begun = System.nanoTime();
    Thread.sleep(millis);
    double rate = (total() - before) * 1e9 / (System.nanoTime() - begun);
    lastTurn = 0;
    return rate;
  }

  private long finish() throws Exception {
    long digest = 0;
    for (Future<Long> each : digests) {
      digest = 31 * digest + each.get();
    }
    load.audit();
    return digest;
  }

  /** Exits, since a load may have threads of its own. */
  public static void main(String[] args) {
    try {
      Load load = Class.forName(args[0]).asSubclass(Load.class).getConstructor().newInstance();
      int threads = Integer.parseInt(args[1]);
      boolean timed = args[2].equals("time");
      long amount = Long.parseLong(args[3]);
      Driver driver = new Driver(load, threads, timed ? Long.MAX_VALUE : amount);
      IntStream.range(0, threads).forEach(driver::start);
      double rate = timed ? driver.time(1000 * amount) : 0;
      long digest = driver.finish();
      System.out.println(timed ? Double.toString(rate) : Long.toString(digest));
      System.exit(0);
    } catch (Exception | AssertionError e) {
      System.err.println(Objects.requireNonNullElse(e.getCause(), e));
      System.exit(1);
    }
  }
}
