package dev.homefree.bench.run.scheme;

import dev.homefree.SpeculativeLoop;
import dev.homefree.machine.Machine;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A speculative loop, with the threads and the machine that it runs on. */
public final class LoopEngine implements AutoCloseable {
  /** The caller, and the one thread that the common pool is sure to have. */
  private static final int THREADS_WITHOUT_A_POOL = 2;

  private final @Nullable Machine machine;
  private final @Nullable ExecutorService pool;
  private final SpeculativeLoop loop;

  LoopEngine(
      @Nullable Machine machine,
      Hardware hardware,
      MachineSetup setup,
      @Nullable Integer epochSize) {
    int threads = setup.threads();
    this.machine = machine;
    // A simulated loop starts its own helpers.
    boolean needsPool = threads > THREADS_WITHOUT_A_POOL && !setup.clock().simulated();
    pool = needsPool ? startPool(threads - 1) : null;
    Executor executor = pool == null ? ForkJoinPool.commonPool() : pool;
    if (machine == null) {
      var builder = SpeculativeLoop.builder().threads(threads).executor(executor);
      loop = (epochSize == null ? builder : builder.epochSize(epochSize)).build();
    } else {
      var builder = hardware.adjust(machine.loopBuilder().threads(threads).executor(executor));
      loop = (epochSize == null ? builder : builder.epochSize(epochSize)).build();
    }
  }

  public SpeculativeLoop loop() {
    return loop;
  }

  public Optional<Machine> machine() {
    return Optional.ofNullable(machine);
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
  }

  /** The threads start now, so that starting them is not timed. */
  private static ExecutorService startPool(int threads) {
    var pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            LoopEngine::newDaemon);
    pool.prestartAllCoreThreads();
    return pool;
  }

  private static Thread newDaemon(Runnable task) {
    var thread = new Thread(task, "loop-worker");
    thread.setDaemon(true);
    return thread;
  }
}
