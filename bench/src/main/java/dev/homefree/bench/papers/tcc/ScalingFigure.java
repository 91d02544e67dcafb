package dev.homefree.bench.papers.tcc;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.Application;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Program;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Each program on more and more cores, against itself on one. */
final class ScalingFigure implements Figure {

  private static final Synthetic LONG = Synthetic.of(10_000, 29, 8);

  /** "Several" is at least this many. */
  private static final int SEVERAL = 2;

  @Override
  public String number() {
    return "scaling";
  }

  @Override
  public String title() {
    return "speed-up by cores";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> cores = lab.scale().pick(List.of(1, 2, 4, 8, 16, 32), List.of(1, 2));
    var curves = new ArrayList<Series>();
    for (Application each : List.of(Application.RBTREE, Application.KMEANS, Application.VACATION)) {
      curves.add(speedUp(lab, Names.of(each), each, cores));
    }
    curves.add(speedUp(lab, "synthetic", LONG, cores));
    return new Findings(
        List.of(
            linearTo(lab.scale().pick(8, 1), cores, curves),
            linearTo(cores.get(cores.size() - 1), cores, curves)),
        () ->
            List.of(
                Chart.lines(
                    "Scaling",
                    "Cores",
                    cores.stream().map(String::valueOf).toList(),
                    "Speed-up over one core",
                    curves)));
  }

  private static Series speedUp(Lab lab, String name, Program program, List<Integer> cores) {
    Outcome alone = lab.result(new Tcc.Run(program, 1));
    return lab.series(
        name,
        cores,
        count -> {
          Outcome outcome = lab.result(new Tcc.Run(program, count));
          return alone.timeOver(outcome) * work(lab, program, count) / work(lab, program, 1);
        });
  }

  private static int work(Lab lab, Program program, int cores) {
    return Math.max(1, program.operations(lab, cores));
  }

  private static Claim linearTo(int count, List<Integer> cores, List<Series> curves) {
    Series speedUps =
        Series.of("speed-ups", curves, curve -> curve.values().get(cores.indexOf(count)));
    // The claim is about several, so it stands or falls with the last of the best few.
    List<Double> best =
        speedUps.values().stream().sorted(Comparator.reverseOrder()).limit(SEVERAL).toList();
    return Claim.within(
            "Programs scale almost linearly to " + count + " cores",
            "several",
            Range.ofRatios(new Series("best", best)),
            Claim.NEARLY_ALL * count,
            Double.POSITIVE_INFINITY)
        .central();
  }
}
