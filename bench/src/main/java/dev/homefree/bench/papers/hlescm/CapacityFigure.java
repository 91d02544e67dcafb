package dev.homefree.bench.papers.hlescm;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.machine.Machine;
import java.util.List;
import java.util.stream.Stream;

/** One thread reads or writes every line of an array in a transaction, again and again. */
final class CapacityFigure implements Figure {

  private static final int KB = 1024;
  private static final int L1 = 32 * KB;
  private static final int L2 = 256 * KB;
  private static final int LINE = 64;
  private static final List<Integer> SIZES =
      List.of(128, 512, 2 * KB, 8 * KB, L1, L1 + KB, 128 * KB, 512 * KB, 2048 * KB, 8192 * KB);

  @Override
  public String number() {
    return "2.1";
  }

  @Override
  public String title() {
    return "what a transaction can hold";
  }

  @Override
  public Findings reproduce(Lab lab) {

    List<Integer> sizes = lab.scale().pick(SIZES, List.of(512, L1 + KB, 512 * KB));
    Range overflowing =
        Range.ofFractions(
            List.of(failures(lab, true, sizes.stream().filter(size -> size > L1).toList())));
    double readsFailing = lab.result(new Scan(false, 2 * L2));
    List<Integer> small = sizes.stream().filter(size -> size < L1).toList();
    double sporadic =
        Stream.of(failures(lab, false, small), failures(lab, true, small))
            .flatMap(series -> series.values().stream())
            .mapToDouble(Double::doubleValue)
            .average()
            .orElseThrow();
    return new Findings(
        List.of(
            Claim.within("Writes past 32 KB abort", "always", overflowing, 1, 1).calibration(),
            Claim.within(
                    "Reads past 256 KB can commit",
                    "some do",
                    Range.fraction(1 - readsFailing),
                    Double.MIN_VALUE,
                    1)
                .calibration(),
            Claim.within(
                    "Small transactions abort",
                    "now and then (in a million)",
                    Range.number(1e6 * sporadic),
                    Double.MIN_VALUE,
                    1e6 * (1 - Claim.NEARLY_ALL))
                .calibration()),
        () ->
            List.of(
                chart("Transactions that abort", lab, sizes),
                chart("The same, well inside the L1", lab, small)));
  }

  private static Chart chart(String title, Lab lab, List<Integer> sizes) {
    return Chart.lines(
        title,
        "Bytes read or written",
        Thesis.labels(sizes),
        "Fraction aborted",
        List.of(failures(lab, false, sizes), failures(lab, true, sizes)));
  }

  private static Series failures(Lab lab, boolean write, List<Integer> sizes) {
    return lab.series(write ? "write" : "read", sizes, size -> lab.result(new Scan(write, size)));
  }

  /** Measures the fraction of transactions that abort. */
  private record Scan(boolean write, int bytes) implements Experiment<Double> {
    @Override
    public Double run(Lab lab) {
      Machine machine =
          new MachineSetup(1, lab.seed() + bytes + (write ? 1 : 0), false, Clock.SIMULATED)
              .newMachine(Thesis.HARDWARE);
      var array = new TxLongArray("array", bytes / Long.BYTES);
      int transactions = Math.max(lab.length(20, 4), lab.length(300_000, 2_000) / (bytes / LINE));
      int[] aborted = {0};
      machine.simulate(
          1,
          thread -> {
            for (int count = 0; count < transactions; count++) {
              aborted[0] += machine.transaction(tx -> touch(tx, array)).committed() ? 0 : 1;
            }
          });
      return (double) aborted[0] / transactions;
    }

    private void touch(Tx tx, TxLongArray array) {
      for (int index = 0; index < array.length(); index += LINE / Long.BYTES) {
        if (write) {
          array.set(tx, index, index);
        } else {
          array.get(tx, index);
        }
      }
    }
  }
}
