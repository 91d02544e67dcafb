package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The read side; the write side runs the contract suite. */
@SuppressWarnings("LockNotBeforeTry")
class ReadWriteLockTest {
  private final ElidedReadWriteLock lock = new ElidedReadWriteLock().named("prices");
  private final ElidedReadWriteLock.ReadLock read = lock.readLock();
  private final ElidedLock write = lock.writeLock();
  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);

  @AfterEach
  void nothingStaysHeld() {
    assertThat(Actor.calling(write::tryLock).join()).isTrue();
  }

  private void incrementBoth(Tx tx) {
    x.set(tx, x.get(tx) + 1);
    y.set(tx, y.get(tx) + 1);
  }

  @Test
  void aWriterNeedNotWaitForAnElidedReaderWhichRetries() {
    Intruder writer = new Intruder(() -> write.run(this::incrementBoth));
    List<Long> sums = new ArrayList<>();
    read.run(
        tx -> {
          long first = x.get(tx);
          writer.strike();
          sums.add(first + y.get(tx));
        });

    assertThat(sums).containsExactly(2L);
    assertThat(read.statistics().aborts()).isEqualTo(1);
    assertThat(read.statistics().speculative()).isEqualTo(1);
  }

  @Test
  void aWriteAfterTheLastLoadStillAbortsTheReader() {
    Intruder writer = new Intruder(() -> write.run(this::incrementBoth));
    long seen =
        read.call(
            tx -> {
              long first = x.get(tx);
              writer.strike();
              return first;
            });

    assertThat(seen).isEqualTo(1);
    assertThat(read.statistics().aborts()).isEqualTo(1);
  }

  @Test
  void aStaleReaderCannotBecomeIrrevocable() {
    Intruder writer = new Intruder(() -> write.run(this::incrementBoth));
    List<Long> differences = new ArrayList<>();
    read.run(
        tx -> {
          long first = x.get(tx);
          writer.strike();
          tx.irrevocable();
          differences.add(first - y.get(tx));
        });

    assertThat(differences).containsExactly(0L);
    assertThat(read.statistics().aborts()).isEqualTo(1);
    assertThat(read.statistics().nonSpeculative()).isEqualTo(1);
  }

  @Test
  void aReaderOutlastsAStreamOfWriters() {
    List<Actor<Void>> writers = new ArrayList<>();
    long seen =
        read.call(
            tx -> {
              writers.add(Actor.running(() -> write.run(this::incrementBoth)).settle());
              return x.get(tx);
            });
    writers.forEach(Actor::join);

    assertThat(seen).isEqualTo(writers.size() - 1);
    assertThat(read.statistics().nonSpeculative()).isEqualTo(1);
  }

  @Test
  void realReadersShareTheLockAndKeepWritersOut() {
    read.lock();
    Actor.elsewhere(() -> read.run(Tx::irrevocable));
    Actor<Void> writer = Actor.running(() -> write.run(this::incrementBoth)).blocked();
    assertThat(x.get(Tx.plain())).isZero();
    read.unlock();
    writer.join();

    assertThat(read.statistics().nonSpeculative()).isEqualTo(1);
    assertThat(read.statistics().aborts()).isZero();
  }

  @Test
  void evenAWriteSectionThatWritesNothingWaitsForRealReaders() {
    read.lock();
    Actor<Void> barrier = Actor.running(() -> write.run(tx -> {})).blocked();
    read.unlock();
    barrier.join();

    assertThat(write.statistics().nonSpeculative()).isEqualTo(1);
  }

  @Test
  void readersWaitForAWriter() {
    write.lock();
    Actor<Long> reader = Actor.calling(() -> read.call(x::get)).blocked();
    assertThat(Actor.calling(() -> read.tryLock() || read.tryLock(1, TimeUnit.MILLISECONDS)).join())
        .isFalse();
    Actor<Throwable> impatient =
        Actor.calling(() -> catchThrowable(read::lockInterruptibly)).blocked();
    impatient.thread().interrupt();
    assertThat(impatient.join()).isInstanceOf(InterruptedException.class);
    incrementBoth(Tx.plain());
    write.unlock();

    assertThat(reader.join()).isEqualTo(1);
  }

  @Test
  void aReadSectionCannotWrite() {
    for (Consumer<Tx> first : List.<Consumer<Tx>>of(x::get, Tx::irrevocable)) {
      assertThatThrownBy(() -> read.run(first.andThen(tx -> x.set(tx, 1))))
          .isInstanceOf(IllegalStateException.class)
          .hasMessage("cannot write in a read section of prices.read");
    }
    assertThat(x.get(Tx.plain())).isZero();
  }

  @Test
  void aWriterMayReadAndDowngrade() {
    long seen =
        write.call(
            tx -> {
              incrementBoth(tx);
              read.lock();
              return read.call(x::get);
            });

    assertThat(seen).isEqualTo(1);
    assertThat(Actor.calling(write::tryLock).join()).isFalse();
    read.unlock();
  }

  @Test
  void upgradingIsAnErrorAndNotADeadlock() {
    assertThatThrownBy(() -> read.run(outer -> write.run(this::incrementBoth)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("holds the read lock");
    assertThat(x.get(Tx.plain())).isZero();
  }

  @Test
  void onlyExplicitReadHoldsCanBeUnlocked() {
    assertThatThrownBy(read::unlock).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(() -> read.run(tx -> read.unlock()))
        .isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(read::newCondition).isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void aSwallowedAbortStaysAbortedAndEffectsHappenOnce() {
    Intruder writer = new Intruder(() -> write.run(this::incrementBoth));
    AtomicInteger effects = new AtomicInteger();
    Throwable swallowed =
        read.call(
            tx -> {
              tx.afterCommit(effects::incrementAndGet);
              writer.strike();
              return catchThrowable(() -> read.run(x::get));
            });

    assertThat(swallowed).isNull();
    assertThat(effects).hasValue(1);
    assertThat(read.statistics().aborts()).isEqualTo(1);
  }

  @Test
  void aReaderThatTurnsIrrevocableDoesNotPassAWaitingWriter() {
    read.lock();
    Actor<Void> writer = Actor.running(write::lockInterruptibly).blocked();
    Actor<Void> reader = Actor.running(() -> read.run(Tx::irrevocable)).blocked();
    assertThat(lock.getQueueLength()).isEqualTo(2);
    assertThat(lock.hasQueuedThread(reader.thread())).isTrue();

    writer.thread().interrupt();
    reader.join();
    read.unlock();

    assertThat(read.statistics().aborts(AbortCause.IRREVOCABLE)).isOne();
  }

  @Test
  void aFairLockElidesNothingAheadOfItsQueue() {
    ElidedReadWriteLock fair = new ElidedReadWriteLock(true);
    fair.readLock().lock();
    Actor<Void> writer = Actor.running(() -> fair.writeLock().run(this::incrementBoth)).blocked();
    Actor<Long> reader = Actor.calling(() -> fair.readLock().call(x::get)).blocked();
    fair.readLock().unlock();
    writer.join();

    assertThat(reader.join()).isOne();
    assertThat(fair.isFair()).isTrue();
  }

  @Test
  void itCountsHoldsAsTheJdksDoes() {
    write.lock();
    write.lock();
    read.lock();
    assertThat(lock.toString()).endsWith("[Write locks = 2, Read locks = 1]");
    assertThat(Actor.calling(lock::toString).join()).endsWith("[Write locks = 2, Read locks = 1]");
    assertThat(lock.isWriteLockedByCurrentThread()).isTrue();
    write.unlock();
    write.unlock();

    assertThat(lock.isWriteLocked()).isFalse();
    assertThat(read.<Integer>call(tx -> lock.getReadHoldCount())).isEqualTo(2);
    assertThat(Actor.calling(lock::getReadHoldCount).join()).isZero();
    assertThat(read.toString()).endsWith("[Read locks = 1]");
    read.unlock();
    assertThat(lock.getReadLockCount()).isZero();
  }

  @Test
  @SuppressWarnings("WaitNotInLoop")
  void aWaitGivesUpTheWritersReadHoldsToo() {
    Condition changed = write.newCondition();
    Actor<Integer> waiter =
        Actor.calling(
                () -> {
                  write.lock();
                  read.lock();
                  changed.await();
                  int holds = lock.getReadLockCount();
                  read.unlock();
                  write.unlock();
                  return holds;
                })
            .blocked();

    write.run(
        tx -> {
          assertThat(lock.getWaitQueueLength(changed)).isOne();
          changed.signal();
        });

    assertThat(waiter.join()).isOne();
  }
}
