package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
import static dev.homefree.machine.Scheme.HLE_SCM;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.AbortCharts;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Picture;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.report.picture.Timeline;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.machine.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One run of each lock, slot by slot and core by core, with SCM beside them for contrast. */
final class DynamicsFigure implements Figure {

  private static final int KEYS = 64;

  private record Run(String name, TreeRun.Outcome outcome) {
    Series nonSpeculative() {
      return Series.of(name, outcome.slots(), slot -> slot.counts().nonSpeculativeFraction());
    }

    Series throughput() {
      return Series.of(
          name, outcome.slots(), slot -> slot.throughput() / outcome.whole().throughput());
    }
  }

  @Override
  public String number() {
    return "3.3";
  }

  @Override
  public String title() {
    return "serialization over time";
  }

  @Override
  public Findings reproduce(Lab lab) {

    Run mcs = run(lab, HLE, MCS);
    Run ttas = run(lab, HLE, TTAS);
    Range bursts = Range.ofFractions(List.of(ttas.nonSpeculative()));
    double overall = ttas.outcome().whole().counts().nonSpeculativeFraction();
    return new Findings(
        List.of(
            Claim.nearlyAll(
                "HLE on MCS stays serial in every slot",
                Range.ofFractions(List.of(mcs.nonSpeculative()))),
            Claim.of(
                "HLE on TTAS is serial only at times",
                "a minority",
                bursts,
                overall < Claim.NEARLY_ALL,
                overall < 0.5 && bursts.max() > 0)),
        () -> pictures(List.of(mcs, ttas, run(lab, HLE_SCM, MCS))));
  }

  private static Run run(Lab lab, Scheme scheme, LockKind lock) {
    TreeRun run = TreeRun.of(scheme, lock, Thesis.THREADS, KEYS, Thesis.MODERATE_UPDATES);
    return new Run(Sweep.name(scheme, lock), lab.result(run.withTracing()));
  }

  private static List<Picture> pictures(List<Run> runs) {
    List<String> slots = IntStream.rangeClosed(1, TreeRun.SLOTS).mapToObj(String::valueOf).toList();
    String axis = "Slot of equally many operations";
    var pictures = new ArrayList<Picture>();
    pictures.add(
        Chart.lines(
            "Throughput over time",
            axis,
            slots,
            "Relative to the run's average",
            runs.stream().map(Run::throughput).toList()));
    pictures.add(
        Chart.lines(
            "Serialization over time",
            axis,
            slots,
            "Non-speculative fraction",
            runs.stream().map(Run::nonSpeculative).toList()));
    for (Run run : runs) {
      pictures.add(
          new Timeline(
              run.name() + ", around its first abort", Thesis.THREADS, run.outcome().timeline()));
    }
    pictures.add(
        AbortCharts.byCause(
            runs.stream().map(Run::name).toList(),
            runs.stream().map(run -> run.outcome().whole().counts()).toList()));
    for (Run run : runs) {
      pictures.add(AbortCharts.hottestLines(run.name(), run.outcome().hotLines()));
    }
    return pictures;
  }
}
