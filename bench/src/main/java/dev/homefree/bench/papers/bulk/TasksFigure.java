package dev.homefree.bench.papers.bulk;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.tls.Comparison;
import dev.homefree.bench.papers.tls.Design;
import dev.homefree.bench.papers.tls.Iteration;
import dev.homefree.bench.papers.tls.Loop;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.LoopBuilder.Merge;
import dev.homefree.machine.Profile;
import java.util.List;

/**
 * Bulk's other half: speculative tasks under signatures, against exact lazy and exact eager
 * detection.
 */
final class TasksFigure implements Figure {
  private static final Design EAGER =
      new Design("eager", loop -> loop.detector(Detector.TABLE).merge(Merge.LAZY));
  private static final Design SIGNATURES =
      new Design("signatures", loop -> loop.detector(Detector.SIGNATURES));
  private static final Design EXACT = SIGNATURES.with("exact sets", loop -> loop.exactSets(true));
  private static final Design NO_OVERLAP =
      SIGNATURES.with("no partial overlap", loop -> loop.partialOverlap(false));

  /**
   * A task that reads 40 words and writes 10. It begins by writing what its child begins by
   * reading.
   */
  private enum Task implements Loop {
    SHORT(400),
    LONG(1_600);

    private static final int SPAWN_CYCLES = 50;
    private static final int READS = 40;
    private static final int WRITES = 10;
    private static final int TABLE_WORDS = 1_024;

    /** One task in so many ends with a store that its child has read too soon. */
    private static final int DEPENDENCE_ODDS = 16;

    private final int cycles;

    Task(int cycles) {
      this.cycles = cycles;
    }

    @Override
    public String label() {
      return Names.of(this);
    }

    @Override
    public int words(int iterations) {
      return firstWordOf(iterations + 1);
    }

    private static int firstWordOf(int task) {
      return TABLE_WORDS + task * WRITES;
    }

    @Override
    public void run(Iteration task) {
      int parent = firstWordOf(task.index());
      int own = firstWordOf(task.index() + 1);
      task.store(own, task.index());
      task.compute(SPAWN_CYCLES);
      task.load(parent);
      task.load(parent + 1);
      int first = task.draw(TABLE_WORDS - READS);
      for (int read = 2; read < READS; read++) {
        task.load(first + read);
      }
      task.compute(task.around(cycles));
      for (int word = task.draw(DEPENDENCE_ODDS) == 0 ? 1 : 2; word < WRITES; word++) {
        task.store(own + word, task.index());
      }
    }
  }

  @Override
  public String number() {
    return "tls";
  }

  @Override
  public String title() {
    return "signatures for speculative tasks";
  }

  @Override
  public Findings reproduce(Lab lab) {
    var tasks =
        new Comparison(
            lab, Profile.named("bulk-tls"), List.of(Task.values()), lab.length(600, 12), 4);
    return new Findings(
        List.of(
            Claim.same(
                    "TLS: signatures are as fast as exact sets",
                    Range.ofRatios(tasks.gain(EXACT, SIGNATURES)))
                .central(),
            Claim.near(
                "TLS: their time over eager detection's",
                1.05,
                Range.ratio(tasks.gain(EAGER, SIGNATURES).mean())),
            Claim.near(
                "TLS: the time without partial overlap",
                1.17,
                Range.ratio(tasks.gain(SIGNATURES, NO_OVERLAP).mean()))),
        () -> List.of(tasks.speedUpChart(List.of(EAGER, EXACT, SIGNATURES, NO_OVERLAP))));
  }
}
