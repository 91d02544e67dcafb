package dev.homefree.bench.papers.bulksc;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.workload.Digest;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Threads that make ordinary accesses and nothing else. Each 1,000 instructions read 29 lines and
 * write 13 private ones, and 14% of them write 12 shared lines, which is about the paper's mean of
 * 1.62. The shared lines are mostly not in any cache.
 */
record StreamRun(Variant variant, boolean storeBuffer) implements Experiment<Outcome> {
  private static final int STEPS = 29;
  private static final int PRIVATE_LINES = 13;

  /** What makes a chunk of 1,000 instructions. */
  static final int ACCESSES = STEPS + PRIVATE_LINES;

  private static final int INSTRUCTIONS = 1_000;
  private static final int SHARED_WRITES = 12;
  private static final double WRITERS = 0.14;
  private static final int INPUT_LINES = 512;
  private static final int SHARED_LINES = 1 << 16;
  private static final int LINE_WORDS = 4;

  @Override
  public Outcome run(Lab lab) {
    int cores = lab.scale().pick(8, 2);
    Profile profile = BulkSc.PROFILE.toBuilder("bulksc").storeBuffer(storeBuffer).build();
    Machine machine =
        variant
            .newGuard(Machine.builder().profile(profile).cores(cores).seed(lab.seed()))
            .machine()
            .orElseThrow();
    var stream = new Accesses(machine, cores, lab.seed());
    int warm = STEPS * lab.scale().pick(60, 2);
    int end = warm + STEPS * lab.length(300, 4);
    machine.simulate(cores, core -> stream.run(core, 0, warm));
    Outcome before = Outcome.soFar(machine, variant);
    machine.simulate(cores, core -> stream.run(core, warm, end));
    stream.verify(end);
    return Outcome.soFar(machine, variant).minus(before);
  }

  private final class Accesses {
    private final Machine machine;
    private final long seed;
    private final TxLongArray inputs = new TxLongArray("inputs", INPUT_LINES * LINE_WORDS);
    private final TxLongArray shared = new TxLongArray("shared", SHARED_LINES * LINE_WORDS);
    private final List<TxLongArray> privates;

    Accesses(Machine machine, int cores, long seed) {
      this.machine = machine;
      this.seed = seed;
      this.privates =
          Stream.generate(() -> new TxLongArray("private", PRIVATE_LINES * LINE_WORDS))
              .limit(cores)
              .toList();
    }

    void run(int core, int from, int end) {
      // Chunks of one length that began together would all ask to commit together.
      machine.cpu().compute((long) core * INSTRUCTIONS / privates.size());
      if (variant.policy().isPresent()) {
        var unused =
            machine.chunks().run(from, step -> step == end, (tx, step) -> take(tx, core, step));
      } else {
        IntStream.range(from, end).forEach(step -> take(machine.tx(), core, step));
      }
    }

    /** Returns the next step. */
    private int take(Tx tx, int core, int step) {
      SplittableRandom random = Digest.randomFor(Digest.add(Digest.add(1, seed), core), step);
      inputs.get(tx, random.nextInt(INPUT_LINES) * LINE_WORDS);
      long others = INSTRUCTIONS - ACCESSES * (1L + BulkSc.PROFILE.cycles(Cost.INSTRUCTIONS));
      machine.cpu().compute(random.nextLong(2 * others / STEPS + 1));
      if (step % STEPS < PRIVATE_LINES) {
        privates.get(core).set(tx, step % STEPS * LINE_WORDS, step);
      }
      if (random.nextDouble() < WRITERS / STEPS) {
        int first = random.nextInt(SHARED_LINES - SHARED_WRITES);
        IntStream.range(first, first + SHARED_WRITES)
            .forEach(line -> shared.set(tx, line * LINE_WORDS, step));
      }
      return step + 1;
    }

    void verify(int end) {
      for (TxLongArray own : privates) {
        if (IntStream.range(0, PRIVATE_LINES)
            .anyMatch(line -> own.get(Tx.plain(), line * LINE_WORDS) != end - STEPS + line)) {
          throw new VerificationException(
              StreamRun.this + " failed verification: a line lost its last store");
        }
      }
    }
  }
}
