package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.TxLong;
import dev.homefree.testing.Paper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Continuous chunks: sequential consistency, progress and private data. */
class BulkScTest extends ChunkFixture {
  /** Runs each thread's accesses as steps, and collects what the loads saw. */
  private static Set<String> outcomes(Paper paper, Explorer explorer, String... programs) {
    Set<String> outcomes = new TreeSet<>();
    explorer
        .chunks(paper.policy().chunkAccesses(2))
        .explore(
            machine -> {
              Map<Character, TxLong> cells =
                  Map.of('x', new TxLong("x", 0), 'y', new TxLong("y", 0));
              String[] seen = new String[programs.length];
              machine.simulate(
                  programs.length,
                  thread ->
                      seen[thread] =
                          machine
                              .chunks()
                              .run(
                                  "",
                                  done -> done.length() == programs[thread].length(),
                                  (tx, done) -> {
                                    char access = programs[thread].charAt(done.length());
                                    TxLong cell = cells.get(Character.toLowerCase(access));
                                    if (Character.isLowerCase(access)) {
                                      return done + cell.get(tx);
                                    }
                                    cell.set(tx, 1);
                                    return done + "w";
                                  }));
              outcomes.add(String.join(" ", seen));
            });
    return outcomes;
  }

  @ParameterizedTest
  @EnumSource
  void litmusTestsShowOnlySequentiallyConsistentOutcomes(Paper paper) {
    assertThat(outcomes(paper, Explorer.exhaustive(1), "Xy", "Yx"))
        .contains("w0 w1", "w1 w0")
        .doesNotContain("w0 w0");
    assertThat(outcomes(paper, Explorer.exhaustive(1), "XY", "yx"))
        .contains("ww 00", "ww 11")
        .doesNotContain("ww 10");
    assertThat(outcomes(paper, Explorer.random(150), "X", "Y", "xy", "yx"))
        .contains("w w 10 01")
        .doesNotContain("w w 10 10");
  }

  @Test
  void theVictimOfAWritingSpinLoopShrinksAndThenPreArbitrates() {
    use(
        Machine.builder()
            .chunks(ChunkPolicy.bulkSc().chunkAccesses(8).starvationLimit(5))
            .simulatedClock(true));
    List<Integer> stepsRun = new ArrayList<>();

    machine.simulate(
        2,
        thread -> {
          if (thread == 0) {
            chunks.run(
                0,
                step -> step == 8,
                (tx, step) -> {
                  stepsRun.add(step);
                  line.get(tx, 0);
                  machine.cpu().compute(3000);
                  return step + 1;
                });
            chunks.transaction(tx -> y.set(tx, 1));
          } else {
            chunks.run(
                0L,
                flag -> flag != 0,
                (tx, flag) -> {
                  line.set(tx, 0, 1);
                  return y.get(tx);
                });
          }
        });

    assertThat(stepsRun).filteredOn(step -> step == 0).hasSize(6);
    assertThat(stepsRun)
        .as("six tries a step, of 8, 4, 2, 1, 1 and 1 steps at most")
        .hasSizeLessThanOrEqualTo(8 * 17);
    assertThat(chunks.count(ChunkEvent.EARLY_TOKEN)).isPositive();
  }

  @Test
  void aChunkIsAsManyStepsAsFit() {
    use(ChunkPolicy.bulkSc().chunkAccesses(20));

    long last =
        chunks.run(
            0L,
            value -> value == 100,
            (tx, value) -> {
              increment(tx, x);
              return value + 1;
            });

    assertThat(last).isEqualTo(x.get(PLAIN));
    assertThat(chunks.count(ChunkEvent.COMMIT)).isEqualTo(10);
  }

  @Test
  void repeatedPrivateUpdatesLeaveWEmptyUntilAnotherCoreReads() {
    use(ChunkPolicy.bulkSc());
    List<Long> seen = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      chunks.transaction(tx -> increment(tx, x));
    }
    assertThat(chunks.count(ChunkEvent.EMPTY_WRITE_SET)).isEqualTo(3);

    assertThat(runsOf(tx -> increment(tx, x), tx -> seen.add(x.get(tx)))).isEqualTo(1);

    assertThat(seen).containsExactly(4L);
    assertThat(x.get(PLAIN)).isEqualTo(5);
    assertThat(chunks.count(ChunkEvent.PRIVATE_LINE)).isEqualTo(3);
  }

  @Test
  void declaredPrivateDataRollsBackButEntersNoSignature() {
    use(ChunkPolicy.bulk());
    chunks.declarePrivate(y);

    int runs = runsOf(tx -> y.set(tx, y.get(tx) + x.get(tx) + 1), tx -> x.set(tx, 4));

    assertThat(runs).isEqualTo(2);
    assertThat(y.get(PLAIN)).isEqualTo(5);
    assertThat(chunks.count(ChunkEvent.EMPTY_WRITE_SET)).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void aLockOverChunksSurvivesEverySchedule(Paper paper) {
    long schedules =
        Explorer.exhaustive(1)
            .chunks(paper.policy())
            .explore(
                machine -> {
                  ElidedLock lock = machine.chunks().newLock(BaseLock.ttas());
                  TxLong a = new TxLong("a", 0);
                  TxLong b = new TxLong("b", 0);
                  machine.simulate(
                      2,
                      thread ->
                          lock.run(
                              tx -> {
                                if (thread == 1) {
                                  tx.irrevocable();
                                }
                                increment(tx, a);
                                increment(tx, b);
                              }));
                  assertThat(a.get(PLAIN) + b.get(PLAIN)).isEqualTo(4);
                });

    assertThat(schedules).isGreaterThan(10);
  }
}
