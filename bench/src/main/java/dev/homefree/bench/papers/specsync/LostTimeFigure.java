package dev.homefree.bench.papers.specsync;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import java.util.List;

/** The time lost at locks, flags and barriers, squashes included. */
final class LostTimeFigure implements Figure {
  private static final List<SyncRun.Kind> KINDS = List.of(SyncRun.Kind.values());
  private static final double PUBLISHED_CUT = 0.34;

  @Override
  public String number() {
    return "4";
  }

  @Override
  public String title() {
    return "time lost to synchronization";
  }

  @Override
  public Findings reproduce(Lab lab) {
    Series waiting = lostShare(lab, "standard", false);
    Series speculating = lostShare(lab, "speculative", true);
    Series speedUp =
        Series.of(
            "speculative",
            KINDS,
            kind -> (double) times(lab, kind, false).cycles() / times(lab, kind, true).cycles());
    List<Double> fewer = waiting.over(speculating).values();
    List<String> labels = KINDS.stream().map(Names::of).toList();
    return new Findings(
        List.of(
            Claim.within(
                    "A conventional barrier loses a share of the time",
                    "6.4% to 46.2%",
                    Range.fraction(waiting.last()),
                    0.064,
                    0.462)
                .calibration(),
            Claim.near(
                    "The share lost at all three, on average",
                    0.194,
                    Range.fraction(waiting.mean()))
                .calibration(),
            Claim.near(
                    "Speculation cuts the lost time, on average",
                    PUBLISHED_CUT,
                    Range.fraction(1 - speculating.over(waiting).mean()))
                .central(),
            Claim.exceeds("Less time is lost at locks", "less", Range.ratio(fewer.get(0)))
                .central(),
            Claim.exceeds("Less at flags", "less", Range.ratio(fewer.get(1))).central(),
            Claim.exceeds("Less at barriers", "less", Range.ratio(fewer.get(2))).central(),
            Claim.within(
                "The run gets faster, despite squashes",
                "above 1x",
                Range.ofRatios(speedUp),
                Math.nextUp(1.0),
                Double.POSITIVE_INFINITY)),
        () ->
            List.of(
                Chart.lines(
                        "Time lost",
                        "Synchronization",
                        labels,
                        "Share of the standard run's time",
                        List.of(waiting, speculating))
                    .beside("standard", 0.194)
                    .beside("speculative", 0.194 * (1 - PUBLISHED_CUT)),
                Chart.bars(
                    "Gain from speculation",
                    "Synchronization",
                    labels,
                    "Speed-up over waiting",
                    List.of(speedUp))));
  }

  private static Series lostShare(Lab lab, String name, boolean speculative) {
    return lab.series(
        name,
        KINDS,
        kind -> times(lab, kind, speculative).lost() / times(lab, kind, false).cycles());
  }

  private static SyncRun.Times times(Lab lab, SyncRun.Kind kind, boolean speculative) {
    return lab.result(new SyncRun(kind, speculative));
  }
}
