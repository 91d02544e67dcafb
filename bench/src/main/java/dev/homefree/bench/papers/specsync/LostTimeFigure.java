package dev.homefree.bench.papers.specsync;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import java.util.List;

/** The time lost to a barrier, squashes included, as the load gets less even. */
final class LostTimeFigure implements Figure {
  private static final List<Integer> HOT_WORK = List.of(1, 2, 4, 8);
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
            HOT_WORK,
            hot -> (double) times(lab, hot, false).cycles() / times(lab, hot, true).cycles());
    double cut =
        HOT_WORK.stream()
            .mapToDouble(hot -> 1 - times(lab, hot, true).lost() / times(lab, hot, false).lost())
            .average()
            .orElseThrow();
    List<String> labels = HOT_WORK.stream().map(String::valueOf).toList();
    return new Findings(
        List.of(
            Claim.within(
                "A conventional barrier loses a share of the time",
                "6.4% to 46.2%",
                Range.ofFractions(List.of(waiting)),
                0.064,
                0.462),
            new Claim(
                "Speculation cuts the lost time, on average",
                "34%",
                Figures.percent(cut),
                PUBLISHED_CUT / Claim.ROUGHLY <= cut && cut <= PUBLISHED_CUT * Claim.ROUGHLY),
            new Claim(
                "The run gets faster, despite squashes",
                "above 1x",
                Range.ofRatios(List.of(speedUp)).toString(),
                speedUp.min() > 1)),
        List.of(
            Chart.lines(
                "Time lost to the barrier",
                "--hot-work",
                labels,
                "Share of the standard run's time",
                List.of(waiting, speculating)),
            Chart.lines(
                "Gain from speculation",
                "--hot-work",
                labels,
                "Speed-up over the standard barrier",
                List.of(speedUp))));
  }

  private static Series lostShare(Lab lab, String name, boolean speculative) {
    return lab.series(
        name,
        HOT_WORK,
        hot -> times(lab, hot, speculative).lost() / times(lab, hot, false).cycles());
  }

  private static StencilRun.Times times(Lab lab, int hotWork, boolean speculative) {
    return lab.result(new StencilRun(hotWork, speculative));
  }
}
