package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.TxLong;
import dev.homefree.collection.TxQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No schedule loses a wake-up: that would be a deadlock. */
class RetryScheduleTest {
  private static void handOver(Machine machine, ElidedLock lock, boolean byHolder) {
    TxQueue<Integer> queue = new TxQueue<>(1);
    List<Integer> taken = new ArrayList<>();
    machine.simulate(
        2,
        thread -> {
          for (int item : List.of(1, 2)) {
            if (thread == 0) {
              taken.add(lock.atomically(queue::take));
            } else if (byHolder && item == 1) {
              lock.lock();
              try {
                queue.add(machine.tx(), item);
              } finally {
                lock.unlock();
              }
            } else {
              lock.runAtomically(tx -> queue.put(tx, item));
            }
          }
        });
    assertThat(taken).containsExactly(1, 2);
  }

  @ParameterizedTest
  @EnumSource(names = {"STANDARD", "HLE", "HLE_SCM", "SLR", "SPECULATIVE"})
  void underEverySchedule(Scheme scheme) {
    for (boolean byHolder : List.of(false, true)) {
      assertThat(
              Explorer.exhaustive(1)
                  .explore(
                      machine ->
                          handOver(machine, machine.newLock(scheme, BaseLock.ttas()), byHolder)))
          .isGreaterThan(20);
    }
  }

  @Test
  void underRandomSchedulesOfChunksWithAborts() {
    assertThat(
            Explorer.random(60)
                .aborts(1)
                .seed(1)
                .chunks(ChunkPolicy.bulk())
                .explore(
                    machine -> handOver(machine, machine.chunks().newLock(BaseLock.ttas()), true)))
        .isEqualTo(60);
  }

  @Test
  void aTimeOutCountsSimulatedTimeOverAllItsSleeps() {
    Machine machine = Machine.builder().profile(Profile.ideal()).simulatedClock(true).build();
    ElidedLock lock = machine.newLock(Scheme.HLE_SCM, BaseLock.mcs());
    TxLong changing = new TxLong(0);
    long[] woke = new long[1];
    machine.simulate(
        2,
        thread -> {
          if (thread == 0) {
            lock.runAtomically(
                tx -> {
                  changing.get(tx);
                  tx.retryFor(Duration.ofNanos(10_000));
                });
            woke[0] = machine.cycles();
          } else {
            machine.cpu().compute(20_000);
            lock.run(tx -> changing.set(tx, 1));
          }
        });
    assertThat(woke[0]).isBetween(30_000L, 31_000L);
  }
}
