package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Sections inside sections, holds and class initializers. */
class NestingTest extends Contract {
  @Test
  void reentryStaysSpeculativeAndCountsAsHolds() {
    List<Integer> holds =
        lock.call(
            outer -> {
              int before = lock.getHoldCount();
              int inside = lock.call(inner -> (int) x.get(inner) + lock.getHoldCount());
              assertThat(lock.isHeldByCurrentThread()).isTrue();
              assertThat(lock.isLocked()).isTrue();
              return List.of(before, inside, lock.getHoldCount());
            });

    assertThat(holds).containsExactly(1, 2, 1);
    assertThat(lock.getHoldCount()).isZero();
    assertThat(lock.statistics().sections()).isEqualTo(1);
    assertThat(lock.statistics().speculative()).isEqualTo(subject.elides() ? 1 : 0);
  }

  @Test
  void anInnerFailureThatIsCaughtLosesNoWrites() {
    lock.run(
        outer -> {
          increment(outer, x);
          try {
            lock.run(
                inner -> {
                  increment(inner, y);
                  throw new UnsupportedOperationException();
                });
          } catch (UnsupportedOperationException expected) {
            increment(outer, x);
          }
        });

    assertThat(List.of(valueOf(x), valueOf(y))).containsExactly(2L, 1L);
    assertThat(lock.statistics().aborts()).isZero();
  }

  @Test
  void anAbortInAnInnerSectionRestartsTheOuter() {
    Intruder intruder = intruder(this::incrementBoth);
    long difference =
        lock.call(
            outer -> {
              long first = x.get(outer);
              intruder.strike();
              return first - lock.call(y::get);
            });
    intruder.join();

    assertThat(difference).isZero();
    assertAbortedOnceIfEliding();
  }

  @Test
  void twoLocksNestedApplyEachWriteOnce() {
    ElidedLock other = fixture.other();
    Intruder onOuter = intruder(tx -> increment(tx, x));
    Intruder onInner = new Intruder(() -> other.run(tx -> increment(tx, y)));
    lock.run(
        outer -> {
          x.get(outer);
          onOuter.strike();
          other.run(
              inner -> {
                increment(outer, x);
                long seen = y.get(inner);
                onInner.strike();
                y.set(inner, seen + 1);
              });
        });
    onOuter.join();
    onInner.join();

    assertThat(List.of(valueOf(x), valueOf(y))).containsOnly(2L);
    assertThat(other.statistics().sections()).isEqualTo(2);
  }

  @Test
  void aLockOfAnotherEngineNestsEitherWayRound() {
    ElidedLock fast = new ElidedLock();
    lock.run(outer -> fast.run(inner -> x.set(outer, x.get(outer) + y.get(inner) + 1)));
    fast.run(outer -> lock.run(inner -> y.set(outer, y.get(outer) + x.get(inner) + 1)));

    assertThat(List.of(valueOf(x), valueOf(y))).containsExactly(1L, 2L);
    assertThat(fast.isLocked()).isFalse();
    assertThat(fast.statistics().nonSpeculative()).isEqualTo(2);
  }

  @Test
  void anInnerSectionWaitsForItsLocksHolder() {
    ElidedLock other = fixture.other();
    Actor<Long> nested;
    other.lock();
    try {
      nested = Actor.calling(() -> lock.call(outer -> other.call(y::get))).blocked();
      increment(fixture.holderTx().get(), y);
    } finally {
      other.unlock();
    }

    assertThat(nested.join()).isEqualTo(1);
  }

  @Test
  void aHolderMayRunSections() {
    holding(
        held -> {
          lock.run(tx -> x.set(tx, lock.getHoldCount()));
          assertThat(Actor.calling(lock::tryLock).join()).isFalse();
        });

    assertThat(valueOf(x)).isEqualTo(2);
    assertThat(lock.statistics().nonSpeculative()).isEqualTo(1);
  }

  @Test
  void aBystandersSectionIsNeverRolledBack() {
    Runnable initializer =
        () ->
            lock.run(
                tx -> {
                  increment(tx, y);
                  tx.afterCommit(() -> effects++);
                });
    Runnable useClass = once(() -> initializeNewClass(initializer));
    lock.run(
        tx -> {
          useClass.run();
          if (tx.isSpeculative()) {
            tx.abort(1);
          }
        });

    assertThat(valueOf(y)).isEqualTo(1);
    assertThat(effects).isEqualTo(1);
  }

  @Test
  void noAbortPassesThroughAClassInitializer() {
    Intruder intruder = intruder(tx -> increment(tx, x));
    Runnable initializer =
        () -> {
          lock.run(tx -> increment(tx, y));
          fixture.other().run(tx -> effects++);
          holding(tx -> effects++);
        };
    Runnable useClass = once(() -> initializeNewClass(initializer));
    lock.run(
        tx -> {
          x.get(tx);
          intruder.strike();
          useClass.run();
        });
    intruder.join();

    assertThat(valueOf(y)).isEqualTo(1);
    assertThat(effects).isEqualTo(2);
    assertAbortedOnceIfEliding();
  }

  private int effects;

  private static Runnable once(Runnable action) {
    AtomicBoolean done = new AtomicBoolean();
    return () -> {
      if (!done.getAndSet(true)) {
        action.run();
      }
    };
  }

  /** Defines a fresh copy of {@link Initializing}, since a class initializes only once. */
  private static void initializeNewClass(Runnable initializer) {
    try (InputStream bytes = Initializing.class.getResourceAsStream("Initializing.class")) {
      MethodHandles.lookup()
          .defineHiddenClassWithClassData(bytes.readAllBytes(), initializer, true);
    } catch (IOException | IllegalAccessException e) {
      throw new LinkageError("cannot define the class", e);
    }
  }
}
