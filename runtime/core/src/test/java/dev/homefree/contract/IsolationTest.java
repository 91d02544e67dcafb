package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.TxRef;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sections are serializable, and no inconsistent view gets out. */
class IsolationTest extends Contract {
  @Test
  void readThenWriteAloneCommitsSpeculatively() {
    lock.run(tx -> increment(tx, x));

    assertThat(valueOf(x)).isEqualTo(1);
    assertThat(lock.statistics().sections()).isEqualTo(1);
    assertThat(lock.statistics().speculative()).isEqualTo(subject.elides() ? 1 : 0);
    assertThat(lock.statistics().aborts()).isZero();
  }

  @Test
  void readersOverlap() {
    assumeTrue(subject.elides());
    lock.run(
        tx -> {
          x.get(tx);
          Actor.elsewhere(() -> lock.run(x::get));
          x.get(tx);
        });

    assertThat(lock.statistics().sections(SectionPath.READ_ONLY)).isEqualTo(2);
    assertThat(lock.statistics().aborts()).isZero();
  }

  @Test
  void noUpdateIsLost() {
    Intruder intruder = intruder(tx -> increment(tx, x));
    lock.run(
        tx -> {
          long seen = x.get(tx);
          intruder.strike();
          x.set(tx, seen + 1);
        });
    intruder.join();

    assertThat(valueOf(x)).isEqualTo(2);
    assertAbortedOnceIfEliding();
  }

  @Test
  void noWriteSkew() {
    Intruder intruder = intruder(tx -> x.set(tx, y.get(tx) == 0 ? 1 : 0));
    lock.run(
        tx -> {
          boolean unclaimed = x.get(tx) == 0;
          intruder.strike();
          y.set(tx, unclaimed ? 1 : 0);
        });
    intruder.join();

    assertThat(valueOf(x) + valueOf(y)).isEqualTo(1);
    assertAbortedOnceIfEliding();
  }

  @Test
  void aBodyNeverSeesHalfOfACommit() {
    Intruder intruder = intruder(this::incrementBoth);
    List<Long> differences = new ArrayList<>();
    lock.run(
        tx -> {
          long first = x.get(tx);
          intruder.strike();
          differences.add(first - y.get(tx));
        });
    intruder.join();

    assertThat(differences).containsExactly(0L);
    assertAbortedOnceIfEliding();
  }

  @Test
  void aCommitAfterTheLastLoadStillCounts() {
    AtomicBoolean announced = new AtomicBoolean();
    Intruder intruder =
        new Intruder(
            () -> {
              lock.run(tx -> increment(tx, x));
              announced.set(true);
            });
    boolean missedAnnouncedWrite =
        lock.call(
            tx -> {
              long seen = x.get(tx);
              intruder.strike();
              return announced.get() && seen == 0;
            });
    intruder.join();

    assertThat(missedAnnouncedWrite).isFalse();
    assertAbortedOnceIfEliding();
  }

  @Test
  void aHoldersPartialWorkNeverGetsOut() {
    assumeTrue(subject.elides());
    Signal sectionBegan = new Signal();
    Signal halfDone = new Signal();
    AtomicBoolean resumed = new AtomicBoolean();
    AtomicBoolean sawPartialWork = new AtomicBoolean();
    Actor<Long> reader =
        Actor.calling(
            () ->
                lock.call(
                    tx -> {
                      sectionBegan.give();
                      halfDone.await();
                      resumed.set(true);
                      long divisor = y.get(tx) - x.get(tx) + 1;
                      sawPartialWork.compareAndSet(false, divisor != 1);
                      return 1 / divisor;
                    }));
    sectionBegan.await();
    holding(
        tx -> {
          increment(tx, x);
          halfDone.give();
          Actor.awaitUntil("the reader resumes", resumed::get);
          reader.blocked();
          increment(tx, y);
        });

    assertThat(reader.join()).isEqualTo(1);
    assertThat(sawPartialWork.get()).isEqualTo(!subject.opaque());
  }

  @Test
  void aLookupThatRacesARotationEnds() {
    // Following first, then second, then first again would never end, but no one state has both.
    TxLong[] next = {x, y};
    x.set(Tx.plain(), 1);
    y.set(Tx.plain(), -1);
    Intruder rotation =
        intruder(
            tx -> {
              x.set(tx, -1);
              y.set(tx, 0);
            });
    int steps =
        lock.call(
            tx -> {
              int count = 0;
              for (long at = 0; at >= 0; count++) {
                at = next[(int) at].get(tx);
                rotation.strike();
              }
              return count;
            });
    rotation.join();

    assertThat(steps).isEqualTo(subject.elides() ? 1 : 2);
    assertAbortedOnceIfEliding();
  }

  @Test
  void aSwallowedAbortStaysAborted() {
    assertAbortSurvives(abort -> {});
  }

  @Test
  void aWrappedAbortStaysAborted() {
    assertAbortSurvives(
        abort -> {
          throw new IllegalStateException(abort);
        });
  }

  private void assertAbortSurvives(Consumer<Throwable> handler) {
    Intruder intruder = intruder(this::incrementBoth);
    long difference =
        lock.call(
            tx -> {
              long first = x.get(tx);
              intruder.strike();
              try {
                return first - y.get(tx);
              } catch (Throwable abort) {
                assertThatThrownBy(() -> x.set(tx, 100)).isSameAs(abort);
                assertThatThrownBy(tx::irrevocable).isSameAs(abort);
                handler.accept(abort);
                return -1L;
              }
            });
    intruder.join();

    assertThat(difference).isZero();
    assertThat(valueOf(x)).isEqualTo(1);
    assertAbortedOnceIfEliding();
  }

  @Test
  void anUnlinkedNodeGetsNoLateWrite() {
    TxRef<TxLong> link = new TxRef<>(x);
    AtomicLong afterUnlinking = new AtomicLong();
    Intruder unlinker =
        new Intruder(
            () -> {
              lock.run(tx -> link.set(tx, y));
              afterUnlinking.set(valueOf(x));
            });
    lock.run(
        tx -> {
          increment(tx, link.get(tx));
          unlinker.strike();
        });
    unlinker.join();

    assertThat(valueOf(x)).isEqualTo(afterUnlinking.get());
    assertThat(valueOf(x) + valueOf(y)).isEqualTo(1);
    assertThat(lock.statistics().sections()).isEqualTo(2);
  }

  @Test
  void plainWritesToAnUnlinkedNodeAreNeverSeen() {
    TxRef<TxLong> link = new TxRef<>(x);
    Intruder unlinker =
        new Intruder(
            () -> {
              lock.run(tx -> link.set(tx, y));
              x.set(Tx.plain(), -1);
            });
    List<Long> seen = new ArrayList<>();
    lock.run(
        tx -> {
          TxLong node = link.get(tx);
          unlinker.strike();
          seen.add(node.get(tx));
        });
    unlinker.join();

    assertThat(seen).containsExactly(0L);
    assertAbortedOnceIfEliding();
  }

  @Test
  void transfersKeepTheTotalAmongSectionsAndHolders() {
    int threads = 4;
    long rounds = 1500;
    TxLongArray accounts = new TxLongArray(64);
    Actor.together(
        threads,
        thread -> {
          SplittableRandom random = new SplittableRandom(thread);
          for (int round = 0; round < rounds; round++) {
            int from = random.nextInt(accounts.length());
            int to = random.nextInt(accounts.length());
            Consumer<Tx> transfer =
                tx -> {
                  accounts.set(tx, from, accounts.get(tx, from) - 7);
                  increment(tx, x);
                  accounts.set(tx, to, accounts.get(tx, to) + 7);
                };
            if (round % 10 == 0) {
              holding(transfer);
            } else {
              lock.run(transfer);
            }
            long total =
                lock.call(tx -> IntStream.range(0, 64).mapToLong(i -> accounts.get(tx, i)).sum());
            assertThat(total).isZero();
          }
        });

    assertThat(valueOf(x)).isEqualTo(threads * rounds);
    assertThat(lock.statistics().sections()).isEqualTo(threads * (2 * rounds - rounds / 10));
  }
}
