package dev.homefree.internal.fast.lock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.testing.Actor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BedTest {
  private final Bed bed = new Bed();
  private final VersionWord word = new VersionWord(0);
  private final AtomicInteger asked = new AtomicInteger();

  @Test
  void aNapEndsAfterOneDozeIfTheLockIsIdle() {
    bed.nap(word, () -> asked.incrementAndGet() > 0);

    // The second asking is followed by a look at the word, and no doze.
    assertThat(asked).hasValue(2);
  }

  @Test
  void aNapEndsAfterThreeDozesHoweverBusyTheLockIs() {
    bed.nap(
        word,
        () -> {
          word.skip(1);
          return asked.incrementAndGet() > 0;
        });

    assertThat(asked).hasValue(3);
  }

  @Test
  void aThreadThatQueuedForLongDoesNotDozeAsWell() {
    var alarm = new Semaphore(0);
    Actor<Void> sleeper = Actor.running(() -> oversleepUntil(alarm)).blocked();
    Actor<Void> next =
        Actor.running(() -> bed.nap(word, () -> asked.incrementAndGet() > 0)).blocked();
    long queued = System.nanoTime();
    Actor.awaitUntil(
        "it has queued for long", () -> System.nanoTime() - queued > Bed.MAX_QUEUING_NANOS);

    alarm.release();
    sleeper.join();
    next.join();

    assertThat(asked).hasValue(0);
  }

  private void oversleepUntil(Semaphore alarm) {
    bed.nap(
        word,
        () -> {
          alarm.acquireUninterruptibly();
          return false;
        });
  }
}
