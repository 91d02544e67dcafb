package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.CLH;
import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TICKET;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
import static dev.homefree.machine.Scheme.STANDARD;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Series;
import java.util.List;

/** Plain elision of each lock, over the sizes of the tree. */
final class AvalancheFigure implements Figure {

  /** The thesis calls this tree small. */
  private static final int SMALL = 128;

  private static final int LARGE = 32_768;

  @Override
  public String number() {
    return "3.1";
  }

  @Override
  public String title() {
    return "the avalanche";
  }

  @Override
  public Findings reproduce(Lab lab) {

    Sweep all = Sweep.ofEverySize(lab, Thesis.MODERATE_UPDATES);
    Sweep some = Sweep.ofEveryOtherSize(lab, Thesis.MODERATE_UPDATES);
    Sweep small = all.only(size -> size <= SMALL);
    Sweep large = all.only(size -> size >= lab.scale().pick(LARGE, SMALL));
    List<Series> otherFair =
        List.of(some.nonSpeculative(HLE, TICKET), some.nonSpeculative(HLE, CLH));
    return new Findings(
        List.of(
            Claim.nearlyAll(
                    "HLE on MCS runs non-speculatively",
                    Range.ofFractions(all.nonSpeculative(HLE, MCS)))
                .central(),
            Claim.nearlyAll("So does HLE on ticket and CLH locks", Range.ofFractions(otherFair)),
            Claim.within(
                "HLE on TTAS, small trees: attempts",
                "2 to 3.5",
                Range.ofNumbers(List.of(small.attempts(HLE, TTAS))),
                2,
                3.5),
            Claim.within(
                "HLE on TTAS, small trees: speculative",
                "30% to 70%",
                Range.ofFractions(List.of(small.speculative(HLE, TTAS))),
                0.3,
                0.7),
            Claim.nearlyAll(
                "HLE on TTAS, large trees: speculative",
                Range.ofFractions(List.of(large.speculative(HLE, TTAS))))),
        () ->
            List.of(
                all.chart(
                    "Gain from HLE",
                    "Speed-up over the standard lock",
                    List.of(all.speedUp(HLE, STANDARD, TTAS), all.speedUp(HLE, STANDARD, MCS))),
                all.chart(
                    "Wasted work",
                    "Attempts per operation",
                    List.of(all.attempts(HLE, TTAS), all.attempts(HLE, MCS))),
                all.chart(
                    "Serialization",
                    "Non-speculative fraction",
                    List.of(all.nonSpeculative(HLE, TTAS), all.nonSpeculative(HLE, MCS))),
                some.chart("The other fair locks", "Non-speculative fraction", otherFair)));
  }
}
