package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.collection.TxTreeMap;
import dev.homefree.internal.Facades;
import dev.homefree.internal.fast.lock.FastLock;
import dev.homefree.internal.fast.lock.Mode;
import dev.homefree.internal.fast.lock.QueuedMutex;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import dev.homefree.testing.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is particular to the fast engine's modes and to wrapping. */
class DefaultLockTest {
  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);

  private static void increment(Tx tx, TxLong cell) {
    cell.set(tx, cell.get(tx) + 1);
  }

  private static void commitElsewhere(ElidedLock lock, Consumer<Tx> body) {
    Actor.elsewhere(() -> lock.run(body));
  }

  @Test
  void aPollingSectionBecomesTheOwnerAtItsFirstWrite() {
    ElidedLock lock = new ElidedLock();
    List<Boolean> lockedForOthers = new ArrayList<>();
    lock.run(
        tx -> {
          x.get(tx);
          lockedForOthers.add(Actor.calling(lock::isLocked).join());
          x.set(tx, 1);
          lockedForOthers.add(Actor.calling(lock::isLocked).join());
        });

    assertThat(lockedForOthers).containsExactly(false, true);
    assertThat(lock.statistics().sections(SectionPath.UPGRADED)).isEqualTo(1);
  }

  @Test
  void aReadOnlySectionLeavesTheVersionAlone() {
    ElidedLock lock = Subject.pinned(Mode.POLLING);
    lock.run(
        tx -> {
          IntStream.range(0, 3).forEach(i -> commitElsewhere(lock, x::get));
          increment(tx, x);
        });

    assertThat(lock.statistics().aborts()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 500, 20_000})
  void bufferingWritersOverlapUnlessOneWritesWhatTheOtherRead(int reads) {
    ElidedLock lock = Subject.pinned(Mode.BUFFERING);
    TxIntArray array = new TxIntArray(reads + 1);
    for (int target : new int[] {0, reads - 1}) {
      Intruder writer = new Intruder(() -> lock.run(tx -> array.set(tx, target, 1)));
      lock.run(
          tx -> {
            IntStream.range(0, reads).forEach(i -> array.get(tx, i));
            writer.strike();
            increment(tx, x);
          });
    }
    assertThat(lock.statistics().aborts(AbortCause.CONFLICT)).isEqualTo(2);

    lock.run(
        tx -> {
          IntStream.range(0, Math.min(reads, 8000)).forEach(i -> array.get(tx, i));
          increment(tx, x);
          commitElsewhere(lock, other -> array.set(other, reads, 1));
        });
    assertThat(lock.statistics().aborts()).isEqualTo(2);
    assertThat(lock.statistics().sections(SectionPath.BUFFERED)).isEqualTo(6);
  }

  @Test
  void aCommitTooBigForTheLogAbortsThoseItOverlaps() {
    ElidedLock lock = Subject.pinned(Mode.BUFFERING);
    TxIntArray array = new TxIntArray(5000);
    Intruder writer =
        new Intruder(
            () -> lock.run(tx -> IntStream.range(0, 5000).forEach(i -> array.set(tx, i, 1))));
    int sum =
        lock.call(
            tx -> {
              int first = array.get(tx, 0);
              writer.strike();
              return first + array.get(tx, 4999);
            });

    assertThat(sum).isEqualTo(2);
    assertThat(lock.statistics().aborts()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MAX_VALUE - 21, -22, (1L << 32) - 22, (1L << 44) - 22})
  void versionsMayWrapRound(long firstVersion) {
    ElidedLock lock =
        Facades.lockOver(FastLock.pinned(new QueuedMutex(false, firstVersion), Mode.BUFFERING));
    for (int round = 0; round < 10; round++) {
      Intruder rival = new Intruder(() -> lock.run(tx -> increment(tx, x)));
      lock.run(
          tx -> {
            increment(tx, x);
            rival.strike();
            commitElsewhere(lock, other -> increment(other, y));
          });
    }

    assertThat(x.get(Tx.plain())).isEqualTo(20);
    assertThat(lock.statistics().aborts()).isEqualTo(10);
    assertThat(lock.statistics().nonSpeculative()).isZero();
  }

  @Test
  void whenEveryAttemptAbortsItStopsTryingAndLaterResumes() {
    ElidedLock lock = new ElidedLock();
    Consumer<Tx> hopeless =
        tx -> {
          if (tx.isSpeculative()) {
            tx.abort(0);
          }
        };
    int sections = 0;
    for (long aborts = -1; aborts != lock.statistics().aborts(); sections++) {
      aborts = lock.statistics().aborts();
      lock.run(hopeless);
    }
    assertThat(sections).isLessThanOrEqualTo(9);

    Actor.awaitUntil("it elides again", () -> lock.call(Tx::isSpeculative));
  }

  @Test
  void aWrappedLockIsHeldForEveryWrite() {
    ReentrantLock existing = new ReentrantLock(true);
    ElidedLock lock = ElidedLock.wrap(existing);
    Actor<Void> writer;
    existing.lock();
    try {
      writer = Actor.running(() -> lock.run(tx -> increment(tx, x))).blocked();
      assertThat(x.get(Tx.plain())).isZero();
    } finally {
      existing.unlock();
    }
    writer.join();

    assertThat(x.get(Tx.plain())).isEqualTo(1);
    assertThat(lock.isFair()).isTrue();
  }

  @Test
  void twoWrappersOfOneLockAreOneLock() {
    Lock existing = new ReentrantLock();
    ElidedLock wrapper = ElidedLock.wrap(existing);

    wrapper.run(tx -> assertThat(ElidedLock.wrap(existing).getHoldCount()).isEqualTo(1));
    assertThat(ElidedLock.wrap(wrapper)).isSameAs(wrapper);
    assertThatThrownBy(() -> ElidedLock.wrap(new ReentrantReadWriteLock().readLock()))
        .hasMessageContaining("read lock");
  }

  @Test
  void wrappingASharedLockIsNoticed() {
    ElidedLock lock = ElidedLock.wrap(new StampedLock().asReadLock());
    lock.run(
        tx -> {
          tx.irrevocable();
          Actor.elsewhere(
              () ->
                  assertThatThrownBy(() -> lock.run(x::get))
                      .hasMessageContaining("two threads in at once"));
        });

    assertThat(lock.isLocked()).isFalse();
  }

  @Test
  void aBufferingSectionThatHadToQueueStillSpeculatesAndDisturbsNobody() {
    ElidedLock buffering = Subject.pinned(Mode.BUFFERING);
    TxLong cell = new TxLong(0);
    CyclicBarrier bothInside = new CyclicBarrier(2);
    Actor.Action section =
        () ->
            buffering.run(
                tx -> {
                  cell.get(tx);
                  Actor.elsewhere(bothInside::await);
                });
    List<Actor<Void>> queued;
    buffering.lock();
    try {
      queued = List.of(Actor.running(section).blocked(), Actor.running(section).blocked());
    } finally {
      buffering.unlock();
    }

    queued.forEach(Actor::join);

    assertThat(buffering.statistics().speculative()).isEqualTo(2);
    assertThat(buffering.statistics().aborts()).isZero();
  }

  @Test
  void countsStayExactOverMoreLocksThanAThreadHasTallies() {
    List<ElidedLock> locks = Stream.generate(ElidedLock::new).limit(500).toList();

    Actor.together(
        2,
        thread -> {
          for (int round = 0; round < 20; round++) {
            locks.forEach(lock -> lock.call(x::get));
          }
        });
    locks.forEach(lock -> lock.run(tx -> increment(tx, y)));
    locks.forEach(lock -> lock.run(Tx::irrevocable));

    assertThat(locks)
        .allSatisfy(
            lock ->
                assertThat(
                        Stream.of(SectionPath.READ_ONLY, SectionPath.UPGRADED, SectionPath.LOCKED)
                            .map(lock.statistics()::sections))
                    .containsExactly(40L, 1L, 1L));
  }

  @Test
  void aSearchThatMeetsAWriterIsNotBelieved() {
    ElidedLock lock = new ElidedLock();
    List<Runnable> inComparator = new ArrayList<>();
    TxTreeMap<Integer, Integer> map =
        new TxTreeMap<>(
            (a, b) -> {
              if (!inComparator.isEmpty()) {
                inComparator.remove(0).run();
              }
              return a - b;
            });
    IntStream.range(0, 3).forEach(key -> map.put(Tx.plain(), key, key));
    List<Boolean> answers = new ArrayList<>();

    // The root's rotation hides the key from a search that has passed it.
    inComparator.add(
        () ->
            commitElsewhere(
                lock, tx -> IntStream.range(3, 50).forEach(key -> map.put(tx, key, key))));
    lock.run(tx -> answers.add(map.containsKey(tx, 40)));

    assertThat(answers).containsExactly(true);
    assertThat(lock.statistics().aborts()).isOne();
  }
}
