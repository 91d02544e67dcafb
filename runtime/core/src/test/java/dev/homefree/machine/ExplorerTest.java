package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.testing.Base;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The explorer on our own locks and loops, and on locks with planted bugs. */
class ExplorerTest {
  private static final Tx PLAIN = Tx.plain();

  /** Writers keep two cells equal, and the last thread only checks that. */
  private static Consumer<Machine> pairedCounters(
      int threads, Function<Machine, Consumer<Consumer<Tx>>> newGuard) {
    return machine -> {
      Consumer<Consumer<Tx>> guard = newGuard.apply(machine);
      TxLong a = new TxLong("a", 0);
      TxLong b = new TxLong("b", 0);
      machine.simulate(
          threads,
          thread -> {
            long[] gap = new long[1];
            guard.accept(
                tx -> {
                  long seen = a.get(tx);
                  if (thread == threads - 1) {
                    gap[0] = seen - b.get(tx);
                  } else {
                    a.set(tx, seen + 1);
                    b.set(tx, seen + 1);
                  }
                });
            assertThat(gap[0]).as("a - b").isZero();
          });
      assertThat(b.get(PLAIN)).isEqualTo(threads - 1);
    };
  }

  /**
   * Raising it, as with {@code -Dhomefree.test.preemptions=2}, also tries every scheme on every
   * lock.
   */
  private static final int DEPTH = Integer.getInteger("homefree.test.preemptions", 1);

  static Stream<Arguments> locks() {
    return Arrays.stream(Scheme.values())
        .flatMap(
            scheme ->
                Arrays.stream(Base.values())
                    .filter(base -> DEPTH > 1 || scheme == Scheme.HLE || base == Base.MCS)
                    .map(base -> Arguments.of(scheme, base)));
  }

  @ParameterizedTest
  @MethodSource("locks")
  void ourLocksSurviveThreeThreadsExhaustivelyAndFourAtRandom(Scheme scheme, Base base) {
    List<ElidedLock> locks = new ArrayList<>();
    Function<Machine, Consumer<Consumer<Tx>>> guard =
        machine -> {
          locks.add(machine.newLock(scheme, base.create()));
          return locks.get(locks.size() - 1)::run;
        };

    assertThat(Explorer.exhaustive(DEPTH).explore(pairedCounters(3, guard))).isGreaterThan(50);
    Explorer.random(40 * DEPTH * DEPTH * DEPTH).aborts(3).explore(pairedCounters(4, guard));

    assertThat(locks.stream().mapToLong(lock -> lock.statistics().speculative()).sum() > 0)
        .isEqualTo(scheme != Scheme.STANDARD);
  }

  @Test
  void aMachinesLoopSurvivesEverySchedule() {
    long schedules =
        Explorer.exhaustive(1)
            .explore(
                machine -> {
                  TxLong digits = new TxLong("digits", 0);
                  SpeculativeLoop loop = machine.loopBuilder().threads(3).build();
                  machine.simulate(
                      1,
                      thread ->
                          loop.forRange(
                              1, 5, (epoch, i) -> digits.set(epoch, 10 * digits.get(epoch) + i)));
                  assertThat(digits.get(PLAIN)).isEqualTo(1234);
                });

    assertThat(schedules).isGreaterThan(20);
  }

  /** RTM with a spin lock to fall back on. */
  private static Consumer<Machine> fallback(boolean subscribes) {
    return pairedCounters(
        2,
        machine -> {
          TxLong held = new TxLong("held", 0);
          return body -> {
            TransactionResult result =
                machine.transaction(
                    tx -> {
                      if (subscribes && held.get(tx) != 0) {
                        tx.abort(0xff);
                      }
                      body.accept(tx);
                    });
            if (!result.committed()) {
              while (machine.cpu().swap(held, 1) != 0) {
                machine.cpu().spinUntil(held, 0);
              }
              body.accept(machine.tx());
              machine.cpu().store(held, 0);
            }
          };
        });
  }

  private static ScheduleFailure failureOf(Explorer explorer, Consumer<Machine> scenario) {
    Throwable thrown = catchThrowable(() -> explorer.explore(scenario));
    assertThat(thrown).isInstanceOf(ScheduleFailure.class);
    assertThatThrownBy(() -> explorer.replay(((ScheduleFailure) thrown).seed(), scenario))
        .hasMessage(thrown.getMessage());
    return (ScheduleFailure) thrown;
  }

  static Stream<Explorer> explorers() {
    return Stream.of(Explorer.exhaustive(1).aborts(1), Explorer.random(500).aborts(1));
  }

  @ParameterizedTest
  @MethodSource("explorers")
  void itFindsAFallbackThatDoesNotSubscribeToTheLock(Explorer explorer) {
    ScheduleFailure failure = failureOf(explorer, fallback(false));

    assertThat(failure.kind()).isEqualTo(ScheduleFailure.Kind.ASSERTION);
    assertThat(failure.trace()).contains("updates held: 0 to 1", "aborts: ", "commits");
    assertThat(explorer.explore(fallback(true))).isGreaterThan(50);
  }

  /** Its release hands the ticket back with a test and a store, where it needs a CAS. */
  private static final class BrokenTicketLock implements BaseLock {
    private final TxLong next = new TxLong("next", 0);
    private final TxLong owner = new TxLong("owner", 0);

    @Override
    public Contender newContender(Cpu cpu) {
      return new Contender() {
        private long ticket;

        @Override
        public void acquire() {
          ticket = cpu.acquiring().getAndAdd(next, 1);
          cpu.spinUntil(owner, ticket);
        }

        @Override
        public boolean tryAcquire() {
          return false;
        }

        @Override
        public void release() {
          if (next.get(cpu.tx()) == ticket + 1) {
            cpu.releasing().store(next, ticket);
          } else {
            cpu.getAndAdd(owner, 1);
          }
        }
      };
    }

    @Override
    public boolean isFree(Tx tx) {
      return owner.get(tx) == next.get(tx);
    }

    @Override
    public boolean isFair() {
      return true;
    }
  }

  @ParameterizedTest
  @MethodSource("explorers")
  void itFindsABrokenTicketRelease(Explorer explorer) {
    ScheduleFailure failure =
        failureOf(
            explorer,
            pairedCounters(3, machine -> machine.newLock(Scheme.HLE, new BrokenTicketLock())::run));

    assertThat(failure.kind()).isEqualTo(ScheduleFailure.Kind.DEADLOCK);
    assertThat(failure).hasMessageContaining("waits for a store to owner");
  }

  @Test
  void itFindsALostWakeUp() {
    ScheduleFailure failure =
        failureOf(
            Explorer.exhaustive(0),
            machine -> {
              ElidedLock lock = machine.newLock(Scheme.HLE_SCM, BaseLock.ttas());
              Condition ready = lock.newCondition();
              Runnable[] roles = {ready::awaitUninterruptibly, ready::signal};
              machine.simulate(2, thread -> lock.run(tx -> roles[thread].run()));
            });

    assertThat(failure).hasMessageStartingWith("deadlock: thread 0 waits for a signal");
  }

  @Test
  void itTellsALivelockFromALongPoll() {
    Function<Long, Consumer<Machine>> pollingFor =
        value ->
            machine -> {
              TxLong flag = new TxLong("flag", 0);
              machine.simulate(
                  2,
                  thread -> {
                    while (thread == 0 && flag.get(machine.tx()) != value) {
                      machine.cpu().compute(1);
                    }
                    flag.set(machine.tx(), 1);
                  });
            };
    Explorer explorer = Explorer.random(20).maxSteps(2000);

    assertThat(explorer.explore(pollingFor.apply(1L))).isEqualTo(20);
    assertThat(failureOf(explorer, pollingFor.apply(2L)).kind())
        .isEqualTo(ScheduleFailure.Kind.LIVELOCK);
  }

  @Test
  void exhaustiveMeansEveryInterleaving() {
    Set<String> orders = new HashSet<>();

    Explorer.exhaustive(4)
        .explore(
            machine -> {
              TxLong cell = new TxLong(0);
              StringBuilder order = new StringBuilder();
              machine.simulate(
                  2,
                  thread -> {
                    for (int i = 0; i < 3; i++) {
                      cell.get(machine.tx());
                      order.append(thread);
                    }
                  });
              orders.add(order.toString());
            });

    assertThat(orders).hasSize(20);
  }

  @Test
  void misuseIsNamed() {
    AtomicInteger runs = new AtomicInteger();
    TxLong cell = new TxLong(0);

    assertThatThrownBy(() -> Explorer.random(1).explore(machine -> {}))
        .hasMessageContaining("never called");
    assertThatThrownBy(() -> Explorer.random(1).replay("42", machine -> {}))
        .hasMessageContaining("not a schedule's seed");
    assertThatThrownBy(
            () ->
                Explorer.exhaustive(1)
                    .explore(
                        machine ->
                            machine.simulate(
                                runs.getAndIncrement() == 0 ? 2 : 1,
                                thread -> cell.get(machine.tx()))))
        .hasMessageContaining("did not repeat itself");
  }
}
