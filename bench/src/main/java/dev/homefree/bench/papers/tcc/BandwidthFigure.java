package dev.homefree.bench.papers.tcc;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Cost;
import java.util.List;

/** What a narrow bus costs on 32 cores, when commits broadcast their data. */
final class BandwidthFigure implements Figure {
  /** An address and a line. */
  private static final int LINE_BYTES = 68;

  private static final List<Integer> BYTES_A_CYCLE = List.of(4, 8, 16, 64);
  private static final int LINES = 12;
  private static final Synthetic TYPICAL = Synthetic.of(10_000, 29, LINES);
  private static final Synthetic HEAVY = Synthetic.of(1_000, 29, LINES);

  @Override
  public String number() {
    return "bandwidth";
  }

  @Override
  public String title() {
    return "the cost of commit bandwidth";
  }

  @Override
  public Findings reproduce(Lab lab) {
    Series typical = slowDown(lab, "typical", TYPICAL);
    Series heavy = slowDown(lab, "ten times the writes", HEAVY);
    Outcome free = run(lab, TYPICAL, 0);
    double needed = (double) free.count(ChunkEvent.COMMIT) * LINES * LINE_BYTES / free.cycles();
    return new Findings(
        List.of(
            Claim.within(
                    "Bytes a cycle that a typical program broadcasts",
                    "2 to 4",
                    Range.number(needed),
                    2,
                    4)
                .calibration(),
            Claim.same(
                "16 bytes a cycle are enough for it",
                Range.ratio(typical.values().get(BYTES_A_CYCLE.indexOf(16)))),
            Claim.exceeds(
                    "4 bytes a cycle slow a heavy writer", "slower", Range.ratio(heavy.first()))
                .central()),
        () ->
            List.of(
                Chart.lines(
                    "Commit bandwidth",
                    "Bytes a cycle",
                    BYTES_A_CYCLE.stream().map(String::valueOf).toList(),
                    "Run time over an unlimited bus's",
                    List.of(typical, heavy))));
  }

  private static Series slowDown(Lab lab, String name, Synthetic program) {
    Outcome free = run(lab, program, 0);
    return lab.series(
        name,
        BYTES_A_CYCLE,
        bytes -> run(lab, program, (LINE_BYTES + bytes - 1) / bytes).timeOver(free));
  }

  private static Outcome run(Lab lab, Synthetic program, int cyclesPerLine) {
    return lab.result(new Tcc.Run(program, lab.scale().pick(32, 2), Cost.BROADCAST, cyclesPerLine));
  }
}
