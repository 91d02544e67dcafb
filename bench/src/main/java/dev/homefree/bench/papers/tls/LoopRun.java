package dev.homefree.bench.papers.tls;

import dev.homefree.LoopStatistics;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongConsumer;

/** One loop from cold caches, checked against a run with no machine at all. */
record LoopRun(Profile profile, Loop loop, int iterations, Design design, int threads)
    implements Experiment<LoopRun.Result> {

  /** A sequential run has no statistics. */
  record Result(long cycles, Optional<LoopStatistics> statistics) {}

  /** The loop's shared data, and a line for each iteration's digest. */
  private final class Memory {
    final long[] data = new long[loop.words(iterations)];
    final long[] digests = new long[iterations * Iteration.LINE_WORDS];
    final TxLongArray trackedData = TxLongArray.wrap("data", data);
    final TxLongArray trackedDigests = TxLongArray.wrap("digests", digests);

    void iterate(Tx tx, int index, long seed, LongConsumer clock) {
      var iteration = new Iteration(tx, trackedData, index, seed, profile, clock);
      loop.run(iteration);
      trackedDigests.set(tx, index * Iteration.LINE_WORDS, iteration.digest());
    }

    void iterateInOrder(Tx tx, long seed, LongConsumer clock) {
      for (int index = 0; index < iterations; index++) {
        iterate(tx, index, seed, clock);
      }
    }
  }

  @Override
  public Result run(Lab lab) {
    var actual = new Memory();
    Result result = simulate(actual, lab.seed());
    var expected = new Memory();
    expected.iterateInOrder(Tx.plain(), lab.seed(), cycles -> {});
    verify("data", expected.data, actual.data);
    verify("digests", expected.digests, actual.digests);
    return result;
  }

  private Result simulate(Memory memory, long seed) {
    Machine machine =
        Machine.builder().profile(profile).cores(threads).seed(seed).simulatedClock(true).build();
    double factor = design.equals(Design.SEQUENTIAL) ? 1 : 1 + loop.overhead();
    LongConsumer clock = cycles -> machine.cpu().compute(Math.round(factor * cycles));
    if (design.equals(Design.SEQUENTIAL)) {
      return new Result(
          machine.simulate(1, core -> memory.iterateInOrder(machine.tx(), seed, clock)),
          Optional.empty());
    }
    SpeculativeLoop speculative =
        design.settings().apply(machine.loopBuilder().threads(threads)).build();
    long cycles =
        machine.simulate(
            1,
            core ->
                speculative.forRange(
                    0, iterations, (epoch, index) -> memory.iterate(epoch, index, seed, clock)));
    return new Result(cycles, Optional.of(speculative.statistics()));
  }

  private void verify(String array, long[] expected, long[] actual) {
    int word = Arrays.mismatch(expected, actual);
    if (word >= 0) {
      throw new VerificationException(
          "%s under %s on %s threads left %s in %s[%s], and the sequential loop %s",
          loop.label(), design.name(), threads, actual[word], array, word, expected[word]);
    }
  }
}
