package dev.homefree.bench.papers.bulksc;

import dev.homefree.TxLong;
import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Explorer;
import dev.homefree.machine.Machine;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The classic tests of sequential consistency, as continuous chunks under random schedules. */
final class LitmusFigure implements Figure {
  /**
   * A thread is its accesses: {@code X} and {@code Y} store one, and {@code x} and {@code y} load.
   */
  private enum Litmus {
    STORE_BUFFERING("00", "Xy", "Yx"),
    MESSAGE_PASSING("10", "XY", "yx"),
    LOAD_BUFFERING("11", "xY", "yX"),
    INDEPENDENT_READS("1010", "X", "Y", "xy", "yx");

    /** What the loads give, thread by thread, in an outcome that no interleaving explains. */
    final String forbidden;

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
    final List<String> threads;

    Litmus(String forbidden, String... threads) {
      this.forbidden = forbidden;
      this.threads = List.of(threads);
    }
  }

  /** A thread's place, and what it has loaded. */
  private record State(int next, String loaded) {}

  /** How often each outcome came, with chunks of one access and of two. */
  private record Exploration(Litmus test) implements Experiment<Map<String, Integer>> {
    @Override
    public Map<String, Integer> run(Lab lab) {
      Map<String, Integer> outcomes = new TreeMap<>();
      for (int accesses = 1; accesses <= 2; accesses++) {
        Explorer.random(lab.length(100, 10))
            .seed(lab.seed())
            .profile(BulkSc.PROFILE)
            .chunks(ChunkPolicy.bulkSc().chunkAccesses(accesses))
            .explore(machine -> outcomes.merge(outcomeOn(machine), 1, Integer::sum));
      }
      return outcomes;
    }

    private String outcomeOn(Machine machine) {
      var x = new TxLong("x", 0);
      var y = new TxLong("y", 0);
      String[] loaded = new String[test.threads.size()];
      machine.simulate(
          loaded.length,
          thread -> {
            String program = test.threads.get(thread);
            loaded[thread] =
                machine
                    .chunks()
                    .run(
                        new State(0, ""),
                        state -> state.next() == program.length(),
                        (tx, state) -> {
                          char access = program.charAt(state.next());
                          TxLong cell = Character.toLowerCase(access) == 'x' ? x : y;
                          if (Character.isLowerCase(access)) {
                            return new State(state.next() + 1, state.loaded() + cell.get(tx));
                          }
                          cell.set(tx, 1);
                          return new State(state.next() + 1, state.loaded());
                        })
                    .loaded();
          });
      return String.join("", loaded);
    }
  }

  @Override
  public String number() {
    return "litmus";
  }

  @Override
  public String title() {
    return "litmus tests";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Litmus> tests = List.of(Litmus.values());
    Series forbidden =
        lab.series(
            "forbidden",
            tests,
            test -> lab.result(new Exploration(test)).getOrDefault(test.forbidden, 0));
    Series kinds = Series.of("outcomes", tests, test -> lab.result(new Exploration(test)).size());
    return new Findings(
        // Schedules that all gave one outcome would have tested nothing.
        List.of(
            Claim.of(
                    "Litmus outcomes that sequential consistency forbids",
                    "none",
                    Range.ofNumbers(List.of(forbidden)),
                    forbidden.max() == 0,
                    kinds.min() > 1)
                .central()),
        () ->
            List.of(
                Chart.bars(
                    "Outcomes",
                    "Test",
                    tests.stream().map(Names::of).toList(),
                    "Different outcomes seen",
                    List.of(kinds))));
  }
}
