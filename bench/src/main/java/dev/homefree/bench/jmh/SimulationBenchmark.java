package dev.homefree.bench.jmh;

import dev.homefree.bench.Names;
import dev.homefree.bench.run.JavaProcess;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** How fast the simulated clock runs the tree. The figure to read is {@code accesses}, a second. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
// As the command line runs a simulation: see Clock.useOneCarrier.
@Fork(value = 1, jvmArgsPrepend = "-Djdk.virtualThreadScheduler.parallelism=1")
@Threads(1)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 2)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods.
public class SimulationBenchmark {
  private static final long SEED = 1;

  /** Enough to dwarf starting the simulated threads. */
  private static final int OPERATIONS_PER_CALL = 5_000;

  @Param({"hle", "hle-scm"})
  public String scheme;

  @Param({"ttas", "mcs"})
  public String lock;

  @Param("8")
  public int cores;

  @Param("128")
  public int keys;

  @Param("20")
  public int updates;

  private Machine machine;
  private Job job;
  private List<Worker> workers;
  private int unclaimed;

  /** What JMH reports as a rate beside the calls. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.OPERATIONS)
  public static class Simulated {
    public long accesses;

    @Setup(Level.Iteration)
    public void clear() {
      accesses = 0;
    }
  }

  @Setup
  public void fill(BenchmarkParams run) {
    if (run.getForks() > 0) {
      JavaProcess.haltWithParent();
    }
    var elided =
        new Synchronization.OnMachine(
            Names.parse("-p scheme", scheme, Scheme.class),
            Names.parse("-p lock", lock, LockKind.class),
            Hardware.HASWELL);
    Guard guard = elided.newGuard(new MachineSetup(cores, SEED, false, Clock.SIMULATED));
    machine = guard.machine().orElseThrow();
    job = SetWorkload.RBTREE.problem(new Mix(keys, updates, 0, SEED)).newJob(guard);
    workers = IntStream.range(0, cores).mapToObj(job::newWorker).toList();
  }

  @Benchmark
  public void simulate(Simulated counters) {
    long before = machine.accesses();
    unclaimed = OPERATIONS_PER_CALL;
    machine.simulate(
        cores,
        thread -> {
          while (unclaimed-- > 0) {
            workers.get(thread).step();
          }
        });
    counters.accesses += machine.accesses() - before;
  }

  @TearDown
  public void verify() {
    job.verify();
  }
}
