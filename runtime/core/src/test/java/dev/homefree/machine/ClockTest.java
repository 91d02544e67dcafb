package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The simulated clock: what things cost, the order they happen in, and that runs repeat. */
class ClockTest {
  private static final Profile PROFILE = Profile.ideal();
  private static final int HIT = PROFILE.cycles(Cost.HIT);
  private static final int MISS = PROFILE.cycles(Cost.MISS);
  private static final int TRANSFER = PROFILE.cycles(Cost.TRANSFER);

  private static final int REQUEST = PROFILE.cycles(Cost.REQUEST);

  private final Machine machine =
      Machine.builder().profile(PROFILE).simulatedClock(true).timeline(1000).build();
  private final TxLong x = new TxLong("x", 0);

  private long cyclesOf(int core, Runnable action) {
    return machine.simulate(
        core + 1,
        thread -> {
          if (thread == core) {
            action.run();
          }
        });
  }

  @Test
  void anAccessCostsWhatTheStateOfItsLineSays() {
    assertThat(cyclesOf(0, () -> x.get(machine.tx()))).isEqualTo(HIT + MISS);
    assertThat(cyclesOf(0, () -> x.get(machine.tx()))).isEqualTo(HIT);
    assertThat(cyclesOf(0, () -> x.set(machine.tx(), 1))).isEqualTo(HIT);
    assertThat(cyclesOf(1, () -> x.get(machine.tx()))).isEqualTo(HIT + TRANSFER);
    assertThat(cyclesOf(2, () -> x.get(machine.tx()))).isEqualTo(HIT + MISS);
    assertThat(cyclesOf(0, () -> machine.cpu().swap(x, 2))).isEqualTo(HIT + TRANSFER);
    assertThat(cyclesOf(1, () -> x.set(machine.tx(), 3)))
        .as("a plain store does not stall")
        .isEqualTo(HIT);
    assertThat(machine.accesses()).isEqualTo(7);
  }

  @Test
  void aLoadSeesExactlyTheStoresThatCompletedBeforeIt() {
    long[] stored = new long[1];
    long[] lastZero = new long[1];

    machine.simulate(
        2,
        thread -> {
          if (thread == 0) {
            machine.cpu().compute(1000);
            x.set(machine.tx(), 1);
            stored[0] = machine.cycles() + REQUEST;
          }
          while (thread == 1 && x.get(machine.tx()) == 0) {
            lastZero[0] = machine.cycles();
          }
        });

    assertThat(lastZero[0]).isBetween(stored[0] - HIT, stored[0]);
  }

  @Test
  void aWaiterSleepsButIsChargedAsIfItHadSpun() {
    long cycles =
        machine.simulate(
            2,
            thread -> {
              if (thread == 0) {
                machine.cpu().compute(1_000_000_000);
                x.set(machine.tx(), 1);
              } else {
                machine.cpu().spinUntil(x, 1);
              }
            });

    assertThat(cycles).isEqualTo(1_000_000_000 + 2 * HIT + REQUEST + TRANSFER);
    assertThat(machine.accesses()).isLessThan(6);
    assertThat(machine.timeline())
        .extracting(Span::activity)
        .containsExactly(Span.Activity.WAITING);
  }

  @Test
  void aComputingTransactionAbortsWhenTheConflictComesAndTheTimelineSaysWhose() {
    machine.simulate(
        2,
        thread -> {
          if (thread == 0) {
            machine.transaction(
                tx -> {
                  x.get(tx);
                  machine.cpu().compute(1_000_000);
                });
          } else {
            machine.cpu().compute(500);
            x.set(machine.tx(), 1);
          }
        });

    Span span = machine.timeline().get(0);
    assertThat(span.activity()).isEqualTo(Span.Activity.ABORTED);
    assertThat(span.end()).isEqualTo(500 + HIT + REQUEST + PROFILE.cycles(Cost.ABORT));
    assertThat(span.detail()).isEqualTo("conflict on x");
    assertThat(span.abortedBy()).hasValue(1);
  }

  private static String contendedRun(Scheme scheme, int threads, long seed) {
    Profile flaky = Profile.builder("flaky").sets(2).ways(4).spuriousAbortRate(0.01).build();
    Machine machine =
        Machine.builder().profile(flaky).seed(seed).simulatedClock(true).timeline(500).build();
    ElidedLock lock = machine.newLock(scheme, BaseLock.clh());
    TxLongArray large = new TxLongArray(1024);
    TxLong total = new TxLong(0);
    long cycles =
        machine.simulate(
            threads,
            thread -> {
              for (int i = 0; i < 192 / threads; i++) {
                int index = (thread * 131 + i * 67) % 1024;
                lock.run(tx -> large.set(tx, index, large.get(tx, index) + total.get(tx)));
                lock.run(tx -> total.set(tx, total.get(tx) + 1));
              }
            });
    assertThat(total.get(Tx.plain())).isEqualTo(192);
    return cycles + " " + lock.statistics() + lock.hotLines() + machine.timeline();
  }

  @ParameterizedTest
  @EnumSource
  void aRunRepeatsWhateverElseTheJvmHasAllocated(Scheme scheme) {
    String first = contendedRun(scheme, 4, 1);
    new TxLongArray(24).address();

    assertThat(contendedRun(scheme, 4, 1)).isEqualTo(first);
  }

  @Test
  void sixtyFourCoresRepeatAndTheSeedMatters() {
    String first = contendedRun(Scheme.HLE_SCM, 64, 1);

    assertThat(contendedRun(Scheme.HLE_SCM, 64, 1)).isEqualTo(first);
    assertThat(contendedRun(Scheme.HLE_SCM, 64, 2)).isNotEqualTo(first);
  }

  @Test
  void aCollectionChangesNothing() {
    ElidedLock lock = machine.newLock(Scheme.STANDARD, BaseLock.mcs());
    long[] times = new long[3];

    machine.simulate(
        1,
        thread -> {
          for (int i = 0; i < times.length; i++) {
            long start = machine.cycles();
            lock.run(x::get);
            times[i] = machine.cycles() - start;
            if (i == 1) {
              System.gc();
            }
          }
        });

    assertThat(times[2]).isEqualTo(times[1]);
  }

  private static long loopCycles(int threads) {
    Machine machine = Machine.builder().simulatedClock(true).build();
    SpeculativeLoop loop = machine.loopBuilder().threads(threads).build();
    TxLongArray lines = new TxLongArray(8 * 256);
    long cycles =
        machine.simulate(
            1,
            thread ->
                loop.forRange(
                    0,
                    256,
                    (epoch, i) -> {
                      long before = lines.get(epoch, 8 * (i == 100 ? 99 : i));
                      machine.cpu().compute(20_000);
                      lines.set(epoch, 8 * i, before + i);
                    }));
    assertThat(lines.get(Tx.plain(), 800)).isEqualTo(199);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isEqualTo(threads == 1 ? 0 : 1);
    return cycles;
  }

  @Test
  void aLoopScalesOnSimulatedCoresAndRepeats() {
    long parallel = loopCycles(16);

    assertThat(loopCycles(16)).isEqualTo(parallel);
    assertThat((double) loopCycles(1) / parallel).isBetween(12.0, 16.0);
  }

  @Test
  @SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // A fixed script.
  void timeOutsConditionsAndInterruptsGoByTheClock() {
    ElidedLock lock = machine.newLock(Scheme.HLE_SCM, BaseLock.mcs());
    Condition ready = lock.newCondition();
    List<String> events = new ArrayList<>();
    Thread[] threads = new Thread[3];

    machine.simulate(
        3,
        thread -> {
          threads[thread] = Thread.currentThread();
          try {
            machine.cpu().compute(1000L * thread);
            if (thread == 0) {
              lock.lock();
              machine.cpu().compute(1_000_000);
              threads[2].interrupt();
              events.add("signalled " + ready.await(1, TimeUnit.HOURS));
              events.add("signalled " + ready.await(1, TimeUnit.HOURS));
              lock.unlock();
            } else if (thread == 1) {
              events.add("locked " + lock.tryLock(10, TimeUnit.MICROSECONDS));
              lock.run(tx -> ready.signal());
            } else {
              lock.lockInterruptibly();
            }
          } catch (InterruptedException e) {
            events.add("interrupted");
          }
        });

    assertThat(events)
        .containsExactly("locked false", "interrupted", "signalled true", "signalled false");
    assertThat(machine.cycles()).isGreaterThan(3 * TimeUnit.HOURS.toNanos(1));
  }

  @Test
  void aFailureUnwindsTheOtherThreadsAndReachesTheCaller() throws InterruptedException {
    RuntimeException failure = new UnsupportedOperationException();
    List<Thread> threads = new ArrayList<>();

    assertThatThrownBy(
            () ->
                machine.simulate(
                    3,
                    thread -> {
                      threads.add(Thread.currentThread());
                      while (thread < 2) {
                        machine.cpu().spinUntil(x, thread);
                      }
                      machine.cpu().compute(5000);
                      x.get(machine.tx());
                      throw failure;
                    }))
        .isSameAs(failure);

    for (Thread thread : threads) {
      thread.join();
    }
  }

  @Test
  void misuseIsNamed() {
    assertThatThrownBy(() -> Machine.builder().build().simulate(1, thread -> {}))
        .hasMessageContaining("simulatedClock(true)");
    assertThatThrownBy(() -> machine.simulate(65, thread -> {}))
        .hasMessageContaining("threads must be 1 to 64");
    assertThatThrownBy(() -> machine.loopBuilder().build().forRange(0, 2, (epoch, i) -> {}))
        .hasMessageContaining("inside Machine.simulate");
    assertThatThrownBy(
            () -> machine.simulate(1, thread -> Actor.elsewhere(() -> x.get(machine.tx()))))
        .rootCause()
        .hasMessageContaining("no part of");
  }

  @Test
  void aThreadBlockedInTheJdkIsReportedRatherThanAwaited() {
    CountDownLatch never = new CountDownLatch(1);

    assertThatThrownBy(
            () -> machine.simulate(2, thread -> assertThatThrownBy(never::await).isNotNull()))
        .hasMessageContaining(
            "simulated thread 0 is blocked on something that is not this machine's");
  }
}
