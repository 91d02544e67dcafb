package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.TxRefArray;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Exceptions, effects and misuse of the handle. */
class EffectsTest extends Contract {
  private final List<String> log = new ArrayList<>();

  @Test
  void aSectionThatThrowsKeepsItsWritesAndEffects() {
    RuntimeException failure = new RuntimeException();
    assertThatThrownBy(
            () ->
                lock.run(
                    tx -> {
                      increment(tx, x);
                      tx.afterCommit(() -> log.add("effect"));
                      throw failure;
                    }))
        .isSameAs(failure);

    assertThat(valueOf(x)).isEqualTo(1);
    assertThat(log).containsExactly("effect");
    assertThat(lock.statistics().speculative()).isEqualTo(subject.elides() ? 1 : 0);
  }

  @Test
  void aStackOverflowInsideLeavesNothingHeld() {
    assertThatThrownBy(
            () ->
                lock.run(
                    tx -> {
                      increment(tx, x);
                      recurse(tx);
                    }))
        .isInstanceOf(StackOverflowError.class);

    assertThat(valueOf(x)).isEqualTo(1);
    Actor.elsewhere(() -> lock.run(tx -> increment(tx, y)));
  }

  @Test
  void aStackOverflowAmongNestedSectionsLeavesNothingHeld() {
    assertThatThrownBy(this::nestForEver).isInstanceOf(StackOverflowError.class);

    assertThat(lock.getHoldCount()).isZero();
    assertThat(fixture.other().getHoldCount()).isZero();
  }

  @SuppressWarnings("InfiniteRecursion")
  private void recurse(Tx tx) {
    increment(tx, y);
    recurse(tx);
  }

  private void nestForEver() {
    lock.run(outer -> fixture.other().run(inner -> nestForEver()));
  }

  @Test
  void effectsOfADiscardedAttemptNeverHappen() {
    Intruder intruder = intruder(tx -> increment(tx, x));
    lock.run(
        tx -> {
          long seen = x.get(tx);
          tx.afterCommit(() -> log.add("saw " + seen + ", held " + lock.isHeldByCurrentThread()));
          intruder.strike();
          y.set(tx, seen);
        });
    intruder.join();

    assertThat(log).containsExactly("saw " + valueOf(y) + ", held false");
    assertAbortedOnceIfEliding();
  }

  @Test
  void whenAnEffectThrowsTheOthersStillRun() {
    RuntimeException first = new RuntimeException();
    Error second = new LinkageError();
    assertThatThrownBy(
            () ->
                lock.run(
                    tx -> {
                      increment(tx, x);
                      tx.afterCommit(
                          () -> {
                            throw first;
                          });
                      tx.afterCommit(
                          () -> {
                            throw second;
                          });
                      tx.afterCommit(() -> log.add("last"));
                    }))
        .isSameAs(first)
        .hasSuppressedException(second);

    assertThat(log).containsExactly("last");
    assertThat(valueOf(x)).isEqualTo(1);
  }

  @Test
  void anEffectMayRunSectionsOfItsOwn() {
    lock.run(
        outer -> {
          outer.afterCommit(() -> lock.run(inner -> inner.afterCommit(() -> log.add("inner"))));
          outer.afterCommit(() -> log.add("outer"));
        });

    assertThat(log).containsExactly("inner", "outer");
  }

  @Test
  void codeAfterIrrevocableRunsOnceAndExcludesOthers() {
    Intruder before = intruder(tx -> increment(tx, x));
    Intruder after = intruder(tx -> y.set(tx, -1));
    lock.run(
        tx -> {
          x.get(tx);
          before.strike();
          y.set(tx, 5);
          tx.irrevocable();
          after.strike();
          log.add("y is " + y.get(tx) + ", speculative " + tx.isSpeculative());
        });
    before.join();
    after.join();

    assertThat(log).containsExactly("y is 5, speculative false");
    assertThat(lock.statistics().nonSpeculative()).isPositive();
  }

  @Test
  void aTxCannotOutliveItsSection() {
    Tx leaked = lock.call(tx -> tx);

    for (Runnable use :
        List.<Runnable>of(
            () -> x.get(leaked),
            () -> x.set(leaked, 1),
            leaked::irrevocable,
            () -> leaked.afterCommit(() -> {}))) {
      assertThatThrownBy(use::run)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("after its section ended");
    }
    assertThat(valueOf(x)).isZero();
  }

  @Test
  void aTxCannotChangeThreads() {
    lock.run(
        tx ->
            Actor.elsewhere(
                () -> {
                  assertThatThrownBy(() -> x.get(tx))
                      .hasMessageContaining("used by thread \"actor\"");
                  assertThatThrownBy(() -> x.set(tx, 1)).isInstanceOf(IllegalStateException.class);
                }));

    assertThat(valueOf(x)).isZero();
    assertThat(lock.statistics().aborts()).isZero();
  }

  @Test
  void onlyASpeculativeAttemptCanAbort() {
    lock.run(
        tx -> {
          tx.irrevocable();
          assertThatThrownBy(() -> tx.abort(1)).hasMessageContaining("not speculative");
          assertThatThrownBy(() -> tx.abort(256)).isInstanceOf(IllegalArgumentException.class);
        });
  }

  @Test
  void aBadStoreFailsWhereItIsMade() {
    TxRefArray<Object> strings = TxRefArray.wrap(new String[1]);
    lock.run(
        tx -> {
          increment(tx, x);
          assertThatThrownBy(() -> strings.set(tx, 1, ""))
              .isInstanceOf(ArrayIndexOutOfBoundsException.class);
          assertThatThrownBy(() -> strings.set(tx, 0, 7)).isInstanceOf(ArrayStoreException.class);
          increment(tx, y);
        });

    assertThat(List.of(valueOf(x), valueOf(y))).containsOnly(1L);
  }
}
