package dev.homefree.bench.papers.sle;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.bench.VerificationException;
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
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.stream.Stream;

/** The microbenchmark: each thread increments its own counter, all under one lock. */
final class CountersFigure implements Figure {
  @Override
  public String number() {
    return "counters";
  }

  @Override
  public String title() {
    return "private counters under one lock";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> cores = lab.scale().pick(List.of(1, 2, 4, 8, 16), List.of(1, 2));
    Series standard = lab.series("standard", cores, count -> speedUp(lab, Scheme.STANDARD, count));
    Series elided = lab.series("sle", cores, count -> speedUp(lab, Scheme.SLE, count));
    Series efficiency = Series.of("sle", cores, count -> speedUp(lab, Scheme.SLE, count) / count);
    return new Findings(
        List.of(
            Claim.same("SLE scales perfectly: speed-up per core", Range.ofRatios(efficiency))
                .central(),
            Claim.noGain(
                "The lock alone gains nothing from more cores", Range.ofRatios(List.of(standard)))),
        () ->
            List.of(
                Chart.lines(
                    "Private counters",
                    "Cores",
                    cores.stream().map(String::valueOf).toList(),
                    "Speed-up over one core",
                    List.of(standard, elided))));
  }

  private static double speedUp(Lab lab, Scheme scheme, int cores) {
    return (double) lab.result(new CountersRun(scheme, 1))
        / lab.result(new CountersRun(scheme, cores));
  }

  /** The cycles that a fixed total of increments takes. */
  private record CountersRun(Scheme scheme, int cores) implements Experiment<Long> {
    @Override
    public Long run(Lab lab) {
      int each = lab.length(1 << 13, 1 << 6) / cores;
      Machine machine =
          new MachineSetup(cores, lab.seed(), false, Clock.SIMULATED).newMachine(Sle.HARDWARE);
      ElidedLock lock = machine.newLock(scheme, BaseLock.ttas());
      List<TxLong> counters = Stream.generate(() -> new TxLong(0)).limit(cores).toList();
      long cycles =
          machine.simulate(
              cores,
              core -> {
                TxLong mine = counters.get(core);
                for (int i = 0; i < each; i++) {
                  lock.run(tx -> mine.set(tx, mine.get(tx) + 1));
                }
              });
      if (counters.stream().anyMatch(counter -> counter.get(Tx.plain()) != each)) {
        throw new VerificationException(this + " failed verification: a counter is not " + each);
      }
      return cycles;
    }
  }
}
