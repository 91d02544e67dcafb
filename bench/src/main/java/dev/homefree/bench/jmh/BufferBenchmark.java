package dev.homefree.bench.jmh;

import dev.homefree.ElidedLock;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import dev.homefree.collection.TxQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import scala.concurrent.stm.MaybeTxn;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.TxnExecutor;
import scala.concurrent.stm.japi.STM;

/** Items a second through a bounded buffer whose producers and consumers block. */
@State(Scope.Benchmark)
@Fork(1)
@Warmup(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class BufferBenchmark {
  private static final int ITEMS = 20_000;

  @Param({"array-blocking-queue", "tx-queue", "scala-stm"})
  public String buffer = "";

  @Param({"16", "1024"})
  public int capacity;

  /** There are as many consumers. */
  @Param("1")
  public int producers;

  private final ExecutorService pool = Executors.newCachedThreadPool();

  private interface Buffer {
    void put(Integer item) throws InterruptedException;

    Integer take() throws InterruptedException;
  }

  @Benchmark
  @OperationsPerInvocation(ITEMS)
  public long handOver() throws InterruptedException, ExecutionException {
    Buffer shared = newBuffer();
    int each = ITEMS / producers;
    List<Callable<Long>> parties = new ArrayList<>();
    for (int pair = 0; pair < producers; pair++) {
      parties.add(() -> produce(shared, each));
      parties.add(() -> consume(shared, each));
    }
    long balance = 0;
    for (Future<Long> party : pool.invokeAll(parties)) {
      balance += party.get();
    }
    if (balance != 0) {
      throw new VerificationException(buffer + " lost or repeated an item");
    }
    return balance;
  }

  private static long produce(Buffer shared, int items) throws InterruptedException {
    long sum = 0;
    for (int item = 0; item < items; item++) {
      shared.put(item);
      sum += item;
    }
    return sum;
  }

  private static long consume(Buffer shared, int items) throws InterruptedException {
    long sum = 0;
    for (int item = 0; item < items; item++) {
      sum -= shared.take();
    }
    return sum;
  }

  @TearDown(Level.Trial)
  public void stop() {
    pool.shutdownNow();
  }

  private Buffer newBuffer() {
    return switch (buffer) {
      case "array-blocking-queue" -> new Jdk(new ArrayBlockingQueue<>(capacity));
      case "tx-queue" -> new Ours(new ElidedLock(), new TxQueue<>(capacity));
      case "scala-stm" -> new ScalaStm(capacity);
      default ->
          throw new UsageException(
              "-p buffer must be array-blocking-queue, tx-queue or scala-stm, not " + buffer);
    };
  }

  private record Jdk(BlockingQueue<Integer> queue) implements Buffer {
    @Override
    public void put(Integer item) throws InterruptedException {
      queue.put(item);
    }

    @Override
    public Integer take() throws InterruptedException {
      return queue.take();
    }
  }

  private record Ours(ElidedLock lock, TxQueue<Integer> queue) implements Buffer {
    @Override
    public void put(Integer item) {
      lock.runAtomically(tx -> queue.put(tx, item));
    }

    @Override
    public Integer take() {
      return lock.atomically(queue::take);
    }
  }

  /** A ring of references, with a count of puts and one of takes. */
  private static final class ScalaStm implements Buffer {
    private final TxnExecutor executor = TxnExecutor.defaultAtomic();
    private final Ref<Integer> puts = STM.newRef(0).ref();
    private final Ref<Integer> takes = STM.newRef(0).ref();
    private final List<Ref<Integer>> ring;

    ScalaStm(int capacity) {
      ring = Stream.generate(() -> STM.newRef(0).ref()).limit(capacity).toList();
    }

    @Override
    public void put(Integer item) {
      executor.apply(
          txn -> {
            int count = puts.get(txn);
            if (count - takes.get(txn) == ring.size()) {
              STM.retry();
            }
            ring.get(count % ring.size()).set(item, txn);
            puts.set(count + 1, txn);
            return item;
          },
          MaybeTxn.unknown());
    }

    @Override
    public Integer take() {
      return executor.apply(
          txn -> {
            int count = takes.get(txn);
            if (count == puts.get(txn)) {
              STM.retry();
            }
            takes.set(count + 1, txn);
            return ring.get(count % ring.size()).get(txn);
          },
          MaybeTxn.unknown());
    }
  }
}
