package dev.homefree.bench.papers.tcc;

import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Program;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Profile;
import java.util.List;

/** The paper on Transactional Coherence and Consistency. */
public final class Tcc {
  public static final Paper PAPER =
      new Paper(
          "tcc",
          "Lance Hammond et al., Transactional Memory Coherence and Consistency, ISCA " + "2004.",
          "A tree, two STAMP applications and synthetic transactions, on 1 to 32 "
              + "ideal cores that commit by token and broadcast.",
          List.of(new ScalingFigure(), new ArbitrationFigure(), new BandwidthFigure()));

  private static final Variant TCC = Variant.of("tcc", ChunkPolicy.tcc());

  /** The paper's machine, with one of its free things given a price. */
  record Run(Program program, int cores, Cost priced, int cycles) implements Experiment<Outcome> {
    Run(Program program, int cores) {
      this(program, cores, Cost.TOKEN, 0);
    }

    @Override
    public Outcome run(Lab lab) {
      return new ChunkRun(
              program,
              TCC,
              cores,
              Profile.named("tcc").toBuilder("tcc").cycles(priced, cycles).build())
          .run(lab);
    }
  }

  private Tcc() {}
}
