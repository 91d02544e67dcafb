package dev.homefree.bench.workload.own;

import dev.homefree.Tx;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.own.UserClass;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.experiment.Workload;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of a user's {@link Workload}. */
final class OwnJob implements Job {
  private final UserClass type;
  private final Workload workload;
  private final Guard guard;
  private final long seed;

  OwnJob(UserClass type, OwnOptions options, Guard guard) {
    this.type = type;
    this.guard = guard;
    this.seed = new SplittableRandom(options.seed()).nextLong();
    this.workload = type.newInstance(Workload.class);
    workload.setUp(options);
  }

  @Override
  public Worker newWorker(int index) {
    var worker = new OwnWorker(index, new SplittableRandom(seed + index).split(), guard);
    return () -> {
      try {
        return workload.step(worker);
      } catch (RuntimeException | AssertionError thrown) {
        throw new VerificationException(type.describe(thrown));
      }
    };
  }

  @Override
  public Map<String, Object> result() {
    return new TreeMap<>(workload.result());
  }

  @Override
  public void verify() {
    try {
      workload.verify();
    } catch (RuntimeException | AssertionError thrown) {
      throw new VerificationException(type.describe(thrown));
    }
  }

  private record OwnWorker(int index, SplittableRandom random, Guard guard)
      implements dev.homefree.experiment.Worker {
    @Override
    public void run(Consumer<? super Tx> section) {
      guard.call(
          tx -> {
            section.accept(tx);
            return true;
          });
    }

    @Override
    @SuppressWarnings("NullAway") // A guard returns whatever its body does.
    public <T extends @Nullable Object> T call(Function<? super Tx, T> section) {
      return guard.call(section::apply);
    }

    @Override
    public void compute(long cycles) {
      guard.meter().charge(cycles);
    }
  }
}
