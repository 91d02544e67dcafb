package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Caches, signatures, profiles and injected aborts, beyond what the hardware table shows. */
class MachineTest {
  private static final int LINE = 8;
  private static final int SET_STRIDE = 64 * LINE;

  private final Machine ideal = Machine.builder().profile(Profile.ideal()).build();
  private final TxLongArray memory = new TxLongArray(1 << 17);
  private final TxLong x = new TxLong("x", 0);

  private static Machine quiet(UnaryOperator<Profile.Builder> settings) {
    Profile.Builder builder = Profile.builder("quiet").spuriousAbortRate(0).evictionAbortRate(0);
    return Machine.builder().profile(settings.apply(builder).build()).build();
  }

  private void writeLines(Tx tx, int lines) {
    for (int line = 0; line < lines; line++) {
      memory.set(tx, line * LINE, line + 1);
    }
  }

  private void readLines(Tx tx, int lines) {
    for (int line = 0; line < lines; line++) {
      memory.get(tx, line * LINE);
    }
  }

  @Test
  void haswellBoundsWritesByItsL1ButNotReads() {
    Machine haswell = Machine.builder().seed(1).build();

    assertThat(haswell.transaction(tx -> writeLines(tx, 512)).committed()).isTrue();
    assertThat(haswell.transaction(tx -> writeLines(tx, 513)).cause())
        .isEqualTo(AbortCause.CAPACITY);
    assertThat(
            IntStream.range(0, 100)
                .filter(i -> haswell.transaction(tx -> readLines(tx, 8192)).committed())
                .count())
        .isGreaterThan(60);
  }

  @Test
  void anIdealMachineHasNoCapacity() {
    assertThat(ideal.transaction(tx -> writeLines(tx, 16_000)).committed()).isTrue();
    assertThat(memory.get(Tx.plain(), 15_999 * LINE)).isEqualTo(16_000);
  }

  @Test
  void aWrittenLineThatLeftAnIdealCacheStillConflicts() {
    TransactionResult result =
        ideal.transaction(
            tx -> {
              writeLines(tx, 2000);
              assertThat(Actor.calling(() -> memory.get(ideal.tx(), 0)).join()).isZero();
            });

    assertThat(result.cause()).isEqualTo(AbortCause.CONFLICT);
    assertThat(ideal.transaction(tx -> readLines(tx, 2000)).committed()).isTrue();
  }

  @Test
  void anEvictedReadLineStillConflicts() {
    Machine machine = quiet(profile -> profile.ways(2));
    TransactionResult result =
        machine.transaction(
            tx -> {
              for (int i = 0; i < 10; i++) {
                memory.get(tx, i * SET_STRIDE);
              }
              Actor.elsewhere(() -> memory.set(machine.tx(), 0, 1));
            });

    assertThat(result.cause()).isEqualTo(AbortCause.CONFLICT);
  }

  @Test
  void aLineFromAnEarlierTransactionIsRefetchedWithoutAnAbort() {
    ideal.transaction(x::get);
    AtomicLong seen = new AtomicLong();
    TransactionResult result =
        ideal.transaction(
            tx -> {
              Actor.elsewhere(() -> x.set(ideal.tx(), 5));
              seen.set(x.get(tx));
            });

    assertThat(result.committed()).isTrue();
    assertThat(seen).hasValue(5);
  }

  @Test
  void aFullInboxDoomsOnlyTheRunningTransaction() {
    Runnable flood = () -> Actor.elsewhere(() -> writeLines(ideal.tx(), 2000));
    ideal.transaction(tx -> readLines(tx, 2000));
    assertThat(ideal.transaction(tx -> flood.run()).cause()).isEqualTo(AbortCause.CONFLICT);

    ideal.transaction(tx -> readLines(tx, 2000));
    flood.run();
    assertThat(ideal.transaction(tx -> readLines(tx, 2000)).committed()).isTrue();
  }

  @Test
  void aSeedFixesTheSpuriousAborts() {
    assertThat(outcomes(1)).isEqualTo(outcomes(1)).isNotEqualTo(outcomes(2)).contains(true, false);
  }

  private List<Boolean> outcomes(long seed) {
    Profile flaky = Profile.haswell().toBuilder("flaky").spuriousAbortRate(0.3).build();
    Machine machine = Machine.builder().profile(flaky).seed(seed).build();
    return Stream.generate(() -> machine.transaction(x::get).committed()).limit(100).toList();
  }

  @Test
  void aTransactionThatThrowsAborts() {
    List<String> effects = new ArrayList<>();
    assertThatThrownBy(
            () ->
                ideal.transaction(
                    tx -> {
                      x.set(tx, 1);
                      tx.afterCommit(() -> effects.add("never"));
                      throw new UnsupportedOperationException();
                    }))
        .isInstanceOf(UnsupportedOperationException.class);
    ideal.transaction(tx -> tx.afterCommit(() -> effects.add("once")));

    assertThat(x.get(Tx.plain())).isZero();
    assertThat(effects).containsExactly("once");
  }

  @Test
  void aTransactionThatThrowsInsideASectionAbortsAlone() {
    ElidedLock lock = ideal.newLock(Scheme.HLE_SCM, BaseLock.ttas());
    lock.run(
        tx -> {
          x.set(tx, x.get(tx) + 1);
          try {
            ideal.transaction(
                inner -> {
                  x.set(inner, 100);
                  throw new UnsupportedOperationException();
                });
          } catch (UnsupportedOperationException expected) {
            x.set(tx, x.get(tx) + 1);
          }
        });

    assertThat(x.get(Tx.plain())).isEqualTo(2);
    assertThat(lock.statistics().aborts(AbortCause.EXCEPTION)).isEqualTo(1);
  }

  @Test
  void aThreadKeepsItsProcessorAcrossACollection() {
    TransactionResult result =
        ideal.transaction(
            tx -> {
              System.gc();
              x.set(ideal.tx(), 1);
              tx.abort(7);
            });

    assertThat(result.code()).isEqualTo(7);
    assertThat(x.get(Tx.plain())).isZero();
  }

  @Test
  void aSectionThatWaitsOnAConditionGivesUpItsCore() {
    Machine single = Machine.builder().profile(Profile.ideal()).cores(1).build();
    ElidedLock lock = single.newLock(Scheme.HLE, BaseLock.ttas());
    Condition raised = lock.newCondition();
    Actor<Void> waiter =
        Actor.running(
                () ->
                    lock.run(
                        tx -> {
                          while (x.get(tx) == 0) {
                            raised.awaitUninterruptibly();
                          }
                        }))
            .blocked();

    assertThat(single.transaction(tx -> x.set(tx, 1)).committed()).isTrue();
    lock.run(tx -> raised.signal());
    waiter.join();
  }

  @Test
  void aWakeUpSurvivesAParkInsideTheCondition() {
    Machine single = Machine.builder().profile(Profile.ideal()).cores(1).build();
    ElidedLock lock = single.newLock(Scheme.STANDARD, BaseLock.ttas());
    BooleanSupplier raised =
        () -> {
          long seen = x.get(single.tx());
          // The store needs the only core, which the waiter gives up when it enrols to sleep.
          if (seen == 0 && Actor.calling(() -> storesOne(single)).join()) {
            // Uses up the permit, as backing off from a busy line would.
            LockSupport.parkNanos(1);
          }
          return seen == 1;
        };

    Actor.elsewhere(() -> lock.run(tx -> single.cpu().spinUntil(raised)));

    assertThat(x.get(Tx.plain())).isEqualTo(1);
    assertThat(lock.statistics().nonSpeculative()).isEqualTo(1);
  }

  private boolean storesOne(Machine machine) {
    return machine.transaction(tx -> x.set(tx, 1)).committed();
  }

  @Test
  void twoMachinesAreIndependent() {
    Machine other = Machine.builder().profile(Profile.ideal()).build();
    TransactionResult result =
        ideal.transaction(
            tx -> {
              x.get(tx);
              Actor.elsewhere(() -> other.transaction(second -> x.set(second, 0)));
            });

    assertThat(result.committed()).isTrue();
  }

  @Test
  void aThreadWithNoCoreCannotSpeculateButStillFinishes() {
    Machine single = Machine.builder().profile(Profile.ideal()).cores(1).build();
    ElidedLock lock = single.newLock(Scheme.HLE_SCM, BaseLock.mcs());
    single.transaction(
        tx ->
            Actor.elsewhere(
                () -> {
                  assertThat(single.transaction(x::get).cause()).isEqualTo(AbortCause.SPURIOUS);
                  lock.run(other -> x.set(other, 1));
                }));
    lock.run(tx -> x.set(tx, x.get(tx) + 1));

    assertThat(x.get(Tx.plain())).isEqualTo(2);
    assertThat(lock.statistics().nonSpeculative()).isEqualTo(1);
    assertThat(lock.statistics().speculative()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void anAbortOfAnyCauseCanBeInjectedAtAChosenAccess(AbortCause cause) {
    AtomicInteger completed = new AtomicInteger();
    Consumer<Tx> fiveAccesses =
        tx -> {
          for (completed.set(0); completed.get() < 5; completed.incrementAndGet()) {
            x.set(tx, completed.get());
          }
        };
    ideal.cpu().injectAbort(cause, 3);
    ideal.cpu().injectAbort(cause, 99);
    System.gc();

    assertThat(ideal.transaction(fiveAccesses).cause()).isEqualTo(cause);
    assertThat(completed).hasValue(2);
    assertThat(ideal.transaction(fiveAccesses).cause()).isEqualTo(cause);
    assertThat(x.get(Tx.plain())).isZero();
    assertThat(ideal.transaction(fiveAccesses).committed()).isTrue();
  }

  @Test
  void atomicsAreAtomic() {
    Actor.together(4, thread -> IntStream.range(0, 5000).forEach(i -> ideal.cpu().getAndAdd(x, 1)));

    assertThat(x.get(ideal.tx())).isEqualTo(20_000);
  }

  @Test
  void buildersNameTheBadSetting() {
    assertThatThrownBy(() -> Profile.builder("p").sets(48))
        .hasMessage("sets must be a power of two: 48");
    assertThatThrownBy(() -> Profile.builder("p").ways(0)).hasMessage("ways must be 1 to 64: 0");
    assertThatThrownBy(() -> Profile.builder("p").spuriousAbortRate(Double.NaN))
        .hasMessageContaining("spuriousAbortRate");
    assertThatThrownBy(() -> Machine.builder().cores(65)).hasMessage("cores must be 1 to 64: 65");
    assertThatThrownBy(() -> ideal.lockBuilder(Scheme.HLE, BaseLock.ttas()).retries(3))
        .hasMessageContaining("not of HLE");

    BaseLock base = BaseLock.mcs();
    ideal.newLock(Scheme.HLE, base);
    assertThatThrownBy(() -> ideal.newLock(Scheme.SLR, base))
        .hasMessageContaining("already serves");
  }
}
