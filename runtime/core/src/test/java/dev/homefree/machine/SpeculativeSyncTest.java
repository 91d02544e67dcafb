package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The checks of speculative synchronization, with the simulated clock forcing each interleaving.
 */
class SpeculativeSyncTest {
  private static final Tx PLAIN = Tx.plain();
  private static final int HOLD = 50_000;

  private final Machine machine =
      Machine.builder()
          .profile(Profile.builder("tiny").sets(1).ways(4).spuriousAbortRate(0).build())
          .simulatedClock(true)
          .build();
  private final SpeculativeLock lock = machine.newSpeculativeLock(BaseLock.ttas());
  private final TxLong x = new TxLong("x", 0);
  private final TxLong y = new TxLong("y", 0);
  private final int[] runs = new int[3];

  private void pause(long cycles) {
    machine.cpu().compute(cycles);
  }

  /**
   * Runs the sections on a thread each; the first gets the lock, and the others come a little
   * later.
   */
  private long contend(List<Consumer<Tx>> sections) {
    return machine.simulate(
        sections.size(),
        thread -> {
          pause(thread == 0 ? 0 : 2000);
          lock.run(
              tx -> {
                runs[thread]++;
                sections.get(thread).accept(tx);
              },
              tx -> {});
        });
  }

  @Test
  void oneReleaseCommitsEveryFinishedContender() {
    long[] seenByOwner = new long[1];

    contend(
        List.of(
            tx -> {
              pause(HOLD / 2);
              new TxLong(0).get(tx);
              seenByOwner[0] = x.get(PLAIN) + y.get(PLAIN) + runs[1] + runs[2];
            },
            tx -> x.set(tx, 10),
            tx -> y.set(tx, 20)));

    assertThat(seenByOwner[0]).as("both had run, invisibly").isEqualTo(2);
    assertThat(x.get(PLAIN) + y.get(PLAIN)).isEqualTo(30);
    assertThat(List.of(lock.safeCalls(), lock.speculativeCalls(), lock.squashes()))
        .containsExactly(1L, 2L, 0L);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "10000, 1"})
  void onlyAWriteThatComesAfterTheReadSquashes(int delay, int squashes) {
    contend(
        List.of(
            tx -> {
              pause(delay);
              x.set(tx, 7);
              pause(HOLD);
            },
            tx -> y.set(tx, x.get(tx))));

    assertThat(y.get(PLAIN)).isEqualTo(7);
    assertThat(runs).startsWith(1, 1 + squashes);
  }

  @Test
  void aContenderInMidSectionBecomesTheOwnerWithoutRerunning() {
    List<Boolean> speculative = new ArrayList<>();

    contend(
        List.of(
            tx -> pause(HOLD),
            tx -> {
              x.set(tx, 1);
              speculative.add(tx.isSpeculative());
              pause(2 * HOLD);
              y.set(tx, x.get(tx));
              speculative.add(tx.isSpeculative());
            }));

    assertThat(speculative).containsExactly(true, false);
    assertThat(y.get(PLAIN)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void overflowAndExposureStallUntilTheRelease(boolean overflows) {
    TxLongArray lines = new TxLongArray(64);
    long[] resumedAt = new long[1];

    contend(
        List.of(
            tx -> pause(HOLD),
            tx -> {
              IntStream.range(0, overflows ? 8 : 1).forEach(i -> lines.set(tx, 8 * i, 1));
              if (!overflows) {
                tx.irrevocable();
              }
              resumedAt[0] = machine.cycles();
            }));

    assertThat(resumedAt[0]).isGreaterThan(HOLD);
    assertThat(runs).startsWith(1, 1);
    assertThat(lines.get(PLAIN, 0)).isEqualTo(1);
  }

  @Test
  void anExceptionFromTheOwnersBrokenInvariantNeverGetsOut() {
    contend(
        List.of(
            tx -> {
              x.set(tx, 1);
              pause(HOLD);
              y.set(tx, 1);
            },
            tx -> assertThat(x.get(tx)).isEqualTo(y.get(tx))));

    assertThat(runs).startsWith(1, 2);
  }

  @Test
  void aContenderRunsOnPastItsSection() {
    long cycles =
        machine.simulate(
            2,
            thread -> {
              pause(2000L * thread);
              lock.run(
                  tx -> pause(thread == 0 ? HOLD : 0),
                  tx -> {
                    pause(thread == 0 ? 0 : HOLD);
                    x.set(tx, x.get(tx) + 1);
                  });
            });

    assertThat(x.get(PLAIN)).isEqualTo(2);
    assertThat(cycles).isLessThan(HOLD + 5000);
  }

  @Test
  void anEarlyThreadRunsPastABarrierAndALaggardsWriteSquashesIt() {
    SpeculativeBarrier barrier = machine.newSpeculativeBarrier(2);

    machine.simulate(
        2,
        thread -> {
          if (thread == 1) {
            pause(HOLD);
            x.set(machine.tx(), 7);
            pause(HOLD);
          }
          barrier.arrive(
              tx -> {
                runs[thread]++;
                if (thread == 0) {
                  y.set(tx, x.get(tx));
                }
              });
          barrier.arrive(tx -> {});
        });

    assertThat(y.get(PLAIN)).isEqualTo(7);
    assertThat(runs).startsWith(2, 1);
    assertThat(barrier.squashes()).isEqualTo(1);
  }

  @Test
  void aConsumerRunsPastAFlag() {
    SpeculativeFlag flag = machine.newSpeculativeFlag();

    long cycles =
        machine.simulate(
            2,
            thread -> {
              if (thread == 0) {
                x.set(machine.tx(), 7);
                pause(HOLD);
                flag.set(machine.tx(), 1);
                return;
              }
              pause(2000);
              flag.await(
                  1,
                  tx -> {
                    y.set(tx, x.get(tx));
                    pause(HOLD - 5000);
                  });
            });

    assertThat(y.get(PLAIN)).isEqualTo(7);
    assertThat(cycles).isBetween((long) HOLD, HOLD + 2000L);
    assertThat(flag.speculativeCalls()).isEqualTo(1);
  }

  private static void phases(
      Machine machine, int threads, int phases, Consumer<IntConsumer> runner) {
    SpeculativeBarrier barrier = machine.newSpeculativeBarrier(threads);
    SpeculativeLock lock = machine.newSpeculativeLock(BaseLock.mcs());
    TxLong count = new TxLong("count", 0);
    runner.accept(
        thread -> {
          for (int phase = 1; phase <= phases; phase++) {
            long expected = (long) phase * threads;
            lock.run(tx -> count.set(tx, count.get(tx) + 1), tx -> {});
            barrier.arrive(tx -> assertThat(count.get(tx)).isGreaterThanOrEqualTo(expected));
          }
        });
    assertThat(count.get(PLAIN)).isEqualTo((long) phases * threads);
  }

  @Test
  void locksAndBarriersHoldOnRealThreadsAndUnderRandomSchedules() {
    phases(Machine.builder().build(), 3, 200, work -> Actor.together(3, work));

    assertThat(
            Explorer.random(200)
                .aborts(2)
                .explore(explored -> phases(explored, 3, 2, work -> explored.simulate(3, work))))
        .isEqualTo(200);
  }

  @Test
  void reentryIsRefusedAndLeavesTheLockFree() {
    assertThatThrownBy(() -> lock.run(tx -> lock.run(x::get, x::get), x::get))
        .hasMessageContaining("not reentrant");

    contend(List.of(x::get));

    assertThat(lock.squashes()).isZero();
  }
}
