package dev.homefree.bench.papers.bulkcommit;

import dev.homefree.Tx;
import dev.homefree.TxIntArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.chunks.Program;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;

/** Each chunk stores to its core's word of one shared line out of so many, and reads nothing. */
record BlindWrites(int lines) implements Program {
  /** A line has a word for each of this many cores. */
  static final int CORES = 8;

  private static final int INSTRUCTIONS = 2_000;

  @Override
  public Job newJob(Lab lab, Guard guard, int cores) {
    return new Stores(guard, lines * CORES, lab.seed());
  }

  @Override
  public int operations(Lab lab, int cores) {
    return lab.length(1_000, 16);
  }

  private static final class Stores implements Job {
    private final Guard guard;
    private final long seed;
    private final TxIntArray words;
    private final int[] expected;

    Stores(Guard guard, int length, long seed) {
      this.guard = guard;
      this.seed = seed;
      words = new TxIntArray("words", length);
      expected = new int[length];
    }

    @Override
    public Worker newWorker(int core) {
      var random = new SplittableRandom(seed + core);
      return () -> {
        int word = random.nextInt(expected.length / CORES) * CORES + core;
        int before = random.nextInt(INSTRUCTIONS);
        int value = random.nextInt();
        expected[word] =
            guard.call(
                tx -> {
                  guard.meter().charge(before);
                  words.set(tx, word, value);
                  guard.meter().charge(INSTRUCTIONS - before);
                  return value;
                });
        return true;
      };
    }

    @Override
    public Map<String, Object> result() {
      return Map.of("checksum", Arrays.hashCode(expected));
    }

    @Override
    public void verify() {
      for (int word = 0; word < expected.length; word++) {
        if (words.get(Tx.plain(), word) != expected[word]) {
          throw new VerificationException("word " + word + " lost its last store");
        }
      }
    }
  }
}
