package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Undoing, waiting and choosing, on every lock. */
class AtomicallyTest extends Contract {
  private final AtomicInteger attempts = new AtomicInteger();

  private long take(Tx tx, TxLong cell) {
    attempts.incrementAndGet();
    long value = cell.get(tx);
    if (value == 0) {
      tx.retry();
    }
    cell.set(tx, 0);
    return value;
  }

  @Test
  void aBodyThatThrowsIsUndoneWithItsEffects() {
    IOException failure = new IOException();
    for (boolean irrevocable : List.of(false, true)) {
      assertThatThrownBy(
              () ->
                  lock.runAtomically(
                      tx -> {
                        incrementBoth(tx);
                        tx.afterCommit(attempts::incrementAndGet);
                        if (irrevocable) {
                          tx.irrevocable();
                        }
                        lock.run(this::incrementBoth);
                        throw failure;
                      }))
          .isSameAs(failure);
      assertThat(lock.statistics().speculative()).isEqualTo(subject.elides() ? 1 : 0);
    }
    assertThat(List.of(valueOf(x), valueOf(y), (long) attempts.get())).containsOnly(0L);
  }

  @Test
  void aCheckedExceptionFromAnOrdinarySectionKeepsItsWrites() {
    assertThatThrownBy(
            () ->
                lock.runChecked(
                    tx -> {
                      increment(tx, x);
                      throw new IOException();
                    }))
        .isInstanceOf(IOException.class);
    assertThat(valueOf(x)).isEqualTo(1);
  }

  @Test
  void aNestedOneUndoesOnlyItsOwnWrites() {
    long seen =
        lock.atomically(
            outer -> {
              x.set(outer, 5);
              try {
                lock.runAtomically(
                    inner -> {
                      incrementBoth(inner);
                      throw new IOException();
                    });
              } catch (IOException expected) {
                increment(outer, y);
              }
              return x.get(outer);
            });
    assertThat(List.of(seen, valueOf(x), valueOf(y))).containsExactly(5L, 5L, 1L);
  }

  @Test
  void aDiscardedAttemptLeavesNoEffect() {
    Intruder intruder = intruder(tx -> increment(tx, x));
    lock.runAtomically(
        tx -> {
          tx.afterCommit(attempts::incrementAndGet);
          x.get(tx);
          intruder.strike();
          increment(tx, x);
        });
    intruder.join();
    assertThat(attempts).hasValue(1);
    assertThat(valueOf(x)).isEqualTo(2);
  }

  @Test
  void aSleeperWakesForWhatItReadAndNothingElse() {
    for (Consumer<Consumer<Tx>> writer :
        List.<Consumer<Consumer<Tx>>>of(
            lock::run, this::holding, body -> fixture.other().run(outer -> lock.run(body)))) {
      y.set(Tx.plain(), 0);
      TxLong unread = new TxLong(0);
      Actor<Long> taker =
          Actor.calling(
                  () ->
                      lock.atomically(
                          tx -> {
                            increment(tx, y);
                            return take(tx, x);
                          }))
              .blocked();
      int before = attempts.get();
      assertThat(lock.call(y::get)).isZero();
      writer.accept(tx -> increment(tx, unread));
      assertThat(attempts).hasValue(before);
      writer.accept(tx -> x.set(tx, 7));
      assertThat(taker.join()).isEqualTo(7);
      assertThat(attempts.get() - before).isBetween(1, 3);
      assertThat(valueOf(y)).isEqualTo(1);
    }
  }

  @Test
  void aWriteJustBeforeTheSleepIsNotMissed() {
    Intruder intruder = intruder(tx -> x.set(tx, 3));
    long got =
        lock.atomically(
            tx -> {
              long seen = x.get(tx);
              // The second run is the one after which it would sleep.
              if (attempts.incrementAndGet() == 2) {
                intruder.strike();
              }
              if (seen == 0) {
                tx.retry();
              }
              return seen;
            });
    intruder.join();
    assertThat(got).isEqualTo(3);
  }

  @Test
  void orElseUndoesTheFirstAndWaitsOnBoth() {
    TxLong tried = new TxLong(0);
    for (TxLong filled : List.of(x, y)) {
      Actor<Long> taker =
          Actor.calling(
                  () ->
                      lock.atomically(
                          tx ->
                              tx.orElse(
                                  first -> {
                                    increment(first, tried);
                                    return take(first, x);
                                  },
                                  second -> -take(second, y))))
              .blocked();
      lock.run(tx -> filled.set(tx, 4));
      assertThat(taker.join()).isEqualTo(filled == x ? 4 : -4);
      assertThat(valueOf(tried)).isEqualTo(1);
    }
  }

  @Test
  void aSwallowedRetryStillRetries() {
    long got =
        lock.atomically(
            tx ->
                tx.orElse(
                    first -> {
                      increment(first, y);
                      try {
                        first.retry();
                      } catch (Throwable swallowed) {
                        attempts.incrementAndGet();
                      }
                      return 1L;
                    },
                    y::get));
    assertThat(got).isZero();
  }

  @Test
  void anInterruptOrATimeOutEndsTheWait() {
    Actor<Boolean> taker =
        Actor.calling(
                () -> {
                  assertThatThrownBy(() -> lock.atomically(tx -> take(tx, x)))
                      .isInstanceOf(CancellationException.class);
                  return Thread.interrupted();
                })
            .blocked();
    taker.thread().interrupt();
    assertThat(taker.join()).isTrue();

    lock.runAtomically(
        tx -> {
          increment(tx, y);
          tx.retryFor(Duration.ofMillis(1));
        });
    assertThat(valueOf(y)).isEqualTo(1);
  }

  @Test
  void waitingWhereItCannotIsRefused() {
    assertThatThrownBy(() -> lock.run(Tx::retry)).hasMessageContaining("atomically");
    assertThatThrownBy(() -> lock.call(tx -> tx.orElse(x::get, y::get)))
        .hasMessageContaining("atomically");
    assertThatThrownBy(
            () ->
                lock.runAtomically(
                    tx -> {
                      increment(tx, x);
                      tx.irrevocable();
                      tx.retry();
                    }))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("irrevocable");
    assertThatThrownBy(() -> lock.run(outer -> lock.runAtomically(Tx::retry)))
        .hasMessageContaining("cannot be undone");
    assertThatThrownBy(() -> holding(plain -> lock.runAtomically(Tx::retry)))
        .hasMessageContaining("lock()");
    assertThat(valueOf(x)).isZero();
  }

  @Test
  void severalLocksAreTakenInOneOrderAndAllAwaited() {
    ElidedLock other = fixture.other();
    ElidedLock.atomically(List.of(lock, other), x::get);
    Actor<Long> taker;
    lock.lock();
    try {
      taker =
          Actor.calling(() -> ElidedLock.atomically(List.of(other, lock, other), tx -> take(tx, y)))
              .blocked();
      assertThat(other.isLocked()).isFalse();
    } finally {
      lock.unlock();
    }
    Actor.awaitUntil("it retries", () -> attempts.get() > 1);
    other.run(tx -> y.set(tx, 9));
    assertThat(taker.join()).isEqualTo(9);
  }

  @Test
  void anotherLocksSectionInsideIsUndoneToo() {
    assertThatThrownBy(
            () ->
                lock.runAtomically(
                    tx -> {
                      fixture.other().runAtomically(inner -> increment(inner, y));
                      assertThat(fixture.other().isHeldByCurrentThread()).isTrue();
                      throw new IOException();
                    }))
        .isInstanceOf(IOException.class);
    assertThat(valueOf(y)).isZero();
  }
}
