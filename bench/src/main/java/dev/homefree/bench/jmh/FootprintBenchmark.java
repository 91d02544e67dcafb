package dev.homefree.bench.jmh;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.Tx;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The heap that an idle lock keeps after so many threads, which are still alive, have each used it.
 * The counters are the result; the time means nothing.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0"})
@Warmup(iterations = 1)
@Measurement(iterations = 1)
@State(Scope.Benchmark)
public class FootprintBenchmark {
  private static final int LOCKS = 5_000;

  @Param({"2", "1000"})
  public int users;

  /** Bytes per lock. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(Scope.Thread)
  public static class Bytes {
    public long elidedLock;
    public long reentrantLock;
    public long elidedReadWriteLock;
    public long reentrantReadWriteLock;
  }

  @Benchmark
  public void idleLock(Bytes bytes) throws InterruptedException {
    bytes.reentrantLock = bytesPerLock(ReentrantLock::new, FootprintBenchmark::lockAndUnlock);
    bytes.elidedLock =
        bytesPerLock(
            ElidedLock::new,
            lock -> {
              lock.run(tx -> {});
              lock.run(Tx::irrevocable);
            });
    bytes.reentrantReadWriteLock =
        bytesPerLock(
            ReentrantReadWriteLock::new,
            lock -> {
              lockAndUnlock(lock.readLock());
              lockAndUnlock(lock.writeLock());
            });
    bytes.elidedReadWriteLock =
        bytesPerLock(
            ElidedReadWriteLock::new,
            lock -> {
              lock.readLock().run(tx -> {});
              lock.writeLock().run(Tx::irrevocable);
            });
  }

  private static void lockAndUnlock(Lock lock) {
    lock.lock();
    try {
      Thread.onSpinWait();
    } finally {
      lock.unlock();
    }
  }

  /** Weighs the heap with the locks and without them. */
  private <L> long bytesPerLock(Supplier<L> factory, Consumer<L> use) throws InterruptedException {
    List<L> locks = new ArrayList<>(Stream.generate(factory).limit(LOCKS).toList());
    ExecutorService threads = Executors.newFixedThreadPool(users);
    try {
      Callable<Object> useAll = Executors.callable(() -> locks.forEach(use));
      threads.invokeAll(Collections.nCopies(users, useAll));
      long with = liveBytes();
      locks.clear();
      return (with - liveBytes()) / LOCKS;
    } finally {
      threads.shutdown();
    }
  }

  private static long liveBytes() {
    for (int i = 0; i < 3; i++) {
      System.gc();
      // A snapshot is when the counts of idle threads are folded away.
      new ElidedLock().statistics();
    }
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
