package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Tx;
import dev.homefree.bench.run.Harness;
import dev.homefree.bench.run.Length;
import dev.homefree.bench.run.LocalHarness;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Problem;
import dev.homefree.bench.workload.micro.collections.TxTree;
import dev.homefree.bench.workload.micro.sets.GuardedSet;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetJob;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  /** Its tree has a key that no worker inserted. */
  private record StrayKey() implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      return Map.of();
    }

    @Override
    public boolean isFinite() {
      return false;
    }

    @Override
    public Job newJob(Guard guard) {
      var tree = new TxTree();
      tree.add(Tx.plain(), -1);
      return new SetJob(new GuardedSet(tree, guard), new Mix(8, 0, 0, 1));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          walk                              | 'walk'
          run                               | WORKLOAD
          run tree                          | the workload must be one of rbtree,
          run rbtree --sheme hle            | --sheme
          run rbtree --scheme               | --scheme
          run rbtree --scheme adaptive,htm  | --scheme must be one of adaptive,
          run rbtree --lock spin            | --lock must be one of ttas,
          run rbtree --profile arm          | --profile must be one of haswell,
          run rbtree --format xml           | --format must be one of table,
          run rbtree --threads 2,0          | --threads must be from 1 to
          run rbtree --threads ,            | --threads
          run rbtree --threads two          | 'two' is not a whole number
          run rbtree --size 8,0             | --size must be from 1 to 16777216, not 0
          run rbtree --size 99999999999     | '99999999999' is out of range
          run rbtree --updates 101          | --updates must be from 0 to 100
          run rbtree --work -1              | --work must be from 0
          run rbtree --seconds NaN          | --seconds must be above 0
          run rbtree --ops 0                | --ops must be at least 1
          run rbtree --ops 5 --seconds 1    | --seconds and --ops cannot be used together
          run rbtree --input maze.txt       | --input does not apply to rbtree
          run labyrinth --size 5000         | --size must be from 1 to 1024
          run labyrinth --input absent.txt  | absent.txt: no such file
          run labyrinth --input pom.xml     | pom.xml:1: expected the grid's size
          run labyrinth --input a --size 8  | --size cannot be used with --input
          run rbtree --scheme tls           | --scheme must be one of adaptive,
          run ledger --scheme hle           | --scheme for a loop must be one of adaptive, sequential, tls, not 'hle'
          run chase --scheme reentrant      | --scheme for a loop must be one of
          run chase --scheme tls --threads 65 | --threads for tls must be from 1 to 64
          run ledger --size 1               | --size must be from 2 to
          run ledger --ops 9999999999       | --ops must be from 1 to 1073741824
          run ledger --work -1              | --work must be from 0
          run sparse --epoch-size 0         | --epoch-size must be from 1 to
          run scratch --input a             | --input does not apply to scratch
          run colouring --input pom.xml     | pom.xml:1: a vertex must be a whole number
          run colouring --input a --size 8  | --size cannot be used with --input
          bench --loops -p workload=tree    | -p workload must be one of ledger,
          bench --loops -p scheme=hle       | -p scheme must be one of sequential,
          bench --loops -p size=x           | -p size must be a number
          bench --loops -t 2                | -t does not apply to --loops
          bench --loops -p workload=chase -p scheme=parallel-stream | is legal only for scratch
          bench --fast                      | bad JMH option
          bench -p scheme=htm               | -p scheme must be one of reentrant-lock,
          bench -p keys=0                   | -p keys must be from 1
          stress -m quick                   | the jcstress jar is missing
          """)
  void refusesAMistakeInOneLineBeforeRunningAnything(String commandLine, String message) {
    Harness unreachable =
        trial -> {
          throw new AssertionError("ran " + trial.describe());
        };

    Invocation run = Invocation.of(unreachable, false, commandLine.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).startsWith("homefree: ").contains(message);
  }

  @Test
  void failedVerificationPrintsItsRowAndExitsWithOne() {
    Harness corrupting = briefHarness(problem -> new StrayKey());

    Invocation run =
        Invocation.of(corrupting, false, "run", "rbtree", "--threads", "1,2", "--format", "json");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json())
        .map(row -> row.get("verified").getAsBoolean())
        .containsExactly(false, false);
    assertThat(run.err()).hasLineCount(2).contains("failed verification: the set has 9 keys");
  }

  @Test
  void demoComparesWithTheFasterOfTheJdksLocks() {
    Invocation demo = Invocation.of(briefHarness(problem -> problem), false, "demo");

    assertThat(demo.status()).isZero();
    assertThat(demo.out().lines().filter(line -> line.endsWith("yes"))).hasSize(5);
    assertThat(demo.out())
        .containsPattern("(reentrant|synchronized) +- .* 1\\.00x +100\\.00%")
        .containsPattern("hle-scm +mcs");
  }

  @Test
  void listNamesWhatRunAccepts() {
    Invocation list = Invocation.of("list");

    assertThat(list.out().lines().map(String::strip))
        .containsAll(Synchronization.schemeNames())
        .contains("hle-scm", "slr-pessimistic", "clh", "xeon", "tls");
    assertThat(list.out())
        .contains(
            "rbtree",
            "hashtable",
            "labyrinth",
            "ledger",
            "sparse",
            "scratch",
            "chase",
            "colouring");
  }

  @Test
  void helpNamesTheCommandsAndOptions() {
    assertThat(Invocation.of(new LocalHarness(), false).out())
        .contains("demo", "run", "list", "bench", "stress");
    assertThat(Invocation.of("run --help").out()).contains("--scheme", "--report");
  }

  private static Harness briefHarness(UnaryOperator<Problem> change) {
    return trial ->
        new LocalHarness()
            .measure(
                new Trial(
                    trial.workload(),
                    change.apply(trial.problem()),
                    trial.scheme(),
                    trial.threads(),
                    Length.ofOperations(1000),
                    trial.seed(),
                    trial.report()));
  }
}
