package dev.homefree.bench.papers.chunks;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Profile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The memory and the workers of a {@link Synthetic} program. Simulated threads run one at a time.
 */
final class SyntheticJob implements Job {

  /**
   * Homes go by the page. Smaller arrays would be interleaved line by line, and alias in every
   * signature.
   */
  private static final int PAGE_WORDS = 512;

  private static final int INPUT_LINES = 64;
  private static final int OUTPUT_LINES = 32;

  /**
   * With 2 of 32 outputs written, this gives about the 1.5% of conflicts that ScalableBulk reports.
   */
  private static final double READS_AN_OUTPUT = 0.4;

  private final Synthetic shape;
  private final Guard guard;
  private final long seed;
  private final int linesPerHome;
  private final int wordsPerLine;
  private final int instructionsPerAccess;
  private final List<TxLongArray> homes;
  private final long[][] increments;

  private record Line(int home, int index) {}

  SyntheticJob(Synthetic shape, Guard guard, int cores, long seed) {
    this.shape = shape;
    this.guard = guard;
    this.seed = seed;
    Profile profile = guard.machine().orElseThrow().profile();
    wordsPerLine = profile.lineBytes() / Long.BYTES;
    instructionsPerAccess = 1 + profile.cycles(Cost.INSTRUCTIONS);
    linesPerHome = INPUT_LINES + OUTPUT_LINES + shape.scratch();
    homes =
        IntStream.range(0, cores)
            .mapToObj(
                core ->
                    new TxLongArray(
                        "home" + core, Math.max(PAGE_WORDS, linesPerHome * wordsPerLine)))
            .toList();
    increments = new long[cores][linesPerHome];
    guard.machine().orElseThrow().simulate(cores, this::touchFirst);
  }

  /** A line's directory module is that of the first core to touch it. */
  private void touchFirst(int core) {
    guard.call(
        tx ->
            IntStream.range(0, linesPerHome)
                .mapToLong(index -> read(tx, new Line(core, index)))
                .sum());
  }

  @Override
  public Worker newWorker(int core) {
    var random = new SplittableRandom(seed + core);
    // Chunks of one length that began together would all ask to commit together.
    guard.meter().charge(random.nextInt(shape.instructions()));
    return () -> {
      List<Line> reads = drawReads(core, random);
      List<Line> writes = drawWrites(core, random);
      guard.call(tx -> execute(tx, reads, writes));
      writes.forEach(line -> increments[core][line.index()]++);
      return true;
    };
  }

  private List<Line> drawReads(int core, SplittableRandom random) {
    int modules =
        Math.min(homes.size(), random.nextInt(shape.minModules(), shape.maxModules() + 1));
    int[] group =
        IntStream.concat(
                IntStream.of(core, shape.reachesFarthest() ? farthestFrom(core) : core),
                random.ints(0, homes.size()))
            .distinct()
            .limit(modules)
            .toArray();
    int first = random.nextInt(INPUT_LINES);
    var reads = new ArrayList<Line>();
    for (int count = 0; count < shape.inputs(); count++) {
      reads.add(new Line(group[count % modules], (first + count / modules) % INPUT_LINES));
    }
    if (random.nextDouble() < READS_AN_OUTPUT) {
      reads.add(new Line(group[modules - 1], INPUT_LINES + random.nextInt(OUTPUT_LINES)));
    }
    return reads;
  }

  private int farthestFrom(int core) {
    int side = (int) Math.sqrt(homes.size());
    return (core / side + side / 2) % side * side + (core + side / 2) % side;
  }

  private List<Line> drawWrites(int core, SplittableRandom random) {
    var writes = new ArrayList<Line>();
    for (int index = INPUT_LINES + OUTPUT_LINES; index < linesPerHome; index++) {
      writes.add(new Line(core, index));
    }
    if (random.nextDouble() < shape.writers()) {
      int first = random.nextInt(OUTPUT_LINES);
      for (int count = 0; count < shape.outputs(); count++) {
        writes.add(new Line(core, INPUT_LINES + (first + count) % OUTPUT_LINES));
      }
    }
    return writes;
  }

  private long execute(Tx tx, List<Line> reads, List<Line> writes) {
    long sum = 0;
    for (Line line : reads) {
      sum += read(tx, line);
    }
    guard
        .meter()
        .charge(
            Math.max(
                0,
                shape.instructions() - instructionsPerAccess * (reads.size() + 2 * writes.size())));
    for (Line line : writes) {
      homes.get(line.home()).set(tx, line.index() * wordsPerLine, read(tx, line) + 1);
    }
    return sum;
  }

  private long read(Tx tx, Line line) {
    return homes.get(line.home()).get(tx, line.index() * wordsPerLine);
  }

  @Override
  public Map<String, Object> result() {
    return Map.of("increments", Arrays.stream(increments).flatMapToLong(Arrays::stream).sum());
  }

  @Override
  public void verify() {
    for (int home = 0; home < homes.size(); home++) {
      for (int index = 0; index < linesPerHome; index++) {
        var line = new Line(home, index);
        long value = read(Tx.plain(), line);
        if (value != increments[home][index]) {
          throw new VerificationException(
              line + " holds " + value + " after " + increments[home][index] + " increments");
        }
      }
    }
  }
}
