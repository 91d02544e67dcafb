package dev.homefree.bench.papers.bulk;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.Application;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** The paper's 2-kilobit signatures against exact lazy detection. */
final class ExactSetsFigure implements Figure {
  private static final Variant SIGNATURES = Variant.of("signatures", ChunkPolicy.bulk());
  private static final Variant EXACT = Variant.of("exact sets", ChunkPolicy.bulk().exactSets(true));
  private static final List<Application> APPLICATIONS = List.of(Application.values());

  @Override
  public String number() {
    return "exact";
  }

  @Override
  public String title() {
    return "signatures against exact sets";
  }

  @Override
  public Findings reproduce(Lab lab) {
    Series times =
        lab.series(
            "signatures",
            APPLICATIONS,
            each -> run(lab, each, SIGNATURES).timeOver(run(lab, each, EXACT)));
    List<String> names = APPLICATIONS.stream().map(Names::of).toList();
    return new Findings(
        List.of(
            Claim.same("Signatures are as fast as exact sets", Range.ofRatios(times)).central()),
        () ->
            List.of(
                Chart.bars(
                    "The cost of signatures",
                    "Workload",
                    names,
                    "Run time over that with exact sets",
                    List.of(times)),
                Chart.bars(
                    "Squashes",
                    "Workload",
                    names,
                    "Fraction of attempts",
                    List.of(squashes(lab, EXACT), squashes(lab, SIGNATURES)))));
  }

  private static Series squashes(Lab lab, Variant variant) {
    return lab.series(
        variant.name(),
        APPLICATIONS,
        each -> run(lab, each, variant).perAttempt(ChunkEvent.SQUASH));
  }

  private static Outcome run(Lab lab, Application application, Variant variant) {
    return lab.result(new ChunkRun(application, variant, lab.scale().pick(8, 2), Bulk.PROFILE));
  }
}
