package dev.homefree.bench.workload.micro.sets;

import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;

/** An endless stream of random operations on one set. {@code run} and JMH both time this. */
public final class SetJob implements Job {
  /** Drawing the key and the kind of an operation, outside its section. */
  private static final long DRAW_CYCLES = 20;

  private final SharedSet set;
  private final Meter meter;
  private final Mix mix;
  private final long firstWorkerSeed;
  private final Queue<Operation> operations = new ConcurrentLinkedQueue<>();

  /** Fills {@code set}, which must be empty. */
  public SetJob(SharedSet set, Mix mix) {
    this(set, mix, Meter.NONE);
  }

  SetJob(SharedSet set, Mix mix, Meter meter) {
    this.meter = meter;
    this.set = set;
    this.mix = mix;
    var random = new SplittableRandom(mix.seed());
    int size = 0;
    while (size < mix.size()) {
      if (set.preload(random.nextInt(mix.keyRange()))) {
        size++;
      }
    }
    firstWorkerSeed = random.nextLong();
  }

  @Override
  public Worker newWorker(int index) {
    var operation =
        new Operation(mix, new SplittableRandom(firstWorkerSeed + index).nextLong(), meter);
    operations.add(operation);
    BooleanSupplier section = set.newSection(operation);
    Worker worker =
        () -> {
          operation.draw();
          operation.tally(section.getAsBoolean());
          return true;
        };
    if (meter == Meter.NONE) {
      return worker;
    }
    return () -> {
      meter.charge(DRAW_CYCLES);
      return worker.step();
    };
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("found", total(Operation::found));
    result.put("inserted", total(Operation::inserted));
    result.put("deleted", total(Operation::deleted));
    return result;
  }

  @Override
  public void verify() {
    long expected = mix.size() + total(Operation::inserted) - total(Operation::deleted);
    int actual = set.verify();
    if (actual != expected) {
      throw new VerificationException(
          "the set has " + actual + " keys, but its inserts and deletes leave " + expected);
    }
  }

  private long total(ToLongFunction<Operation> tally) {
    return operations.stream().mapToLong(tally).sum();
  }
}
