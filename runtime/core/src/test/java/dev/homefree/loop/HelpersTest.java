package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.homefree.LoopCancelledException;
import dev.homefree.SpeculativeLoop;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How helpers come and go: interrupts, pools that lose tasks, and whose context a body sees. */
class HelpersTest {
  private static void blockUntilInterrupted(Signal blocking) {
    blocking.give();
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException lost) {
      throw new IllegalStateException("cancelled");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDiscardedAttemptKeepsTheCallersInterrupt(Engine engine) {
    Signal helperIsHead = new Signal();
    Signal callerIsAhead = new Signal();
    Signal swallowed = new Signal();
    SpeculativeLoop loop =
        engine.loop(
            2,
            1,
            task -> {
              Engine.THREADS.execute(task);
              helperIsHead.await();
            });
    Actor<Boolean> caller =
        Actor.calling(
            () -> {
              assertThatThrownBy(
                      () ->
                          loop.forRange(
                              0,
                              2,
                              (epoch, i) -> {
                                if (i == 0) {
                                  helperIsHead.give();
                                  swallowed.await();
                                  return;
                                }
                                try {
                                  blockUntilInterrupted(callerIsAhead);
                                } finally {
                                  swallowed.give();
                                }
                              }))
                  .isInstanceOf(RuntimeException.class);
              return Thread.interrupted();
            });
    callerIsAhead.await();
    caller.thread().interrupt();
    assertThat(caller.join()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void cancellingReachesABlockedHelperAndLeavesItsThreadClean(Engine engine)
      throws InterruptedException {
    List<Signal> blocking = List.of(new Signal(), new Signal());
    BlockingQueue<Boolean> interruptedAfterwards = new LinkedBlockingQueue<>();
    SpeculativeLoop loop =
        engine.loop(
            2,
            1,
            task ->
                Engine.THREADS.execute(
                    () -> {
                      task.run();
                      interruptedAfterwards.add(Thread.currentThread().isInterrupted());
                    }));
    Actor<Throwable> caller =
        Actor.calling(
            () ->
                catchThrowable(
                    () ->
                        loop.forRange(0, 2, (epoch, i) -> blockUntilInterrupted(blocking.get(i)))));
    blocking.forEach(Signal::await);
    caller.thread().interrupt();
    assertThat(caller.join()).hasMessage("cancelled");
    assertThat(interruptedAfterwards.take()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void cancellingReachesAnInnerLoop(Engine engine) {
    SpeculativeLoop loop = engine.loop(1);
    Thread caller = Thread.currentThread();
    Throwable thrown =
        catchThrowable(
            () ->
                loop.forRange(
                    0,
                    5,
                    (epoch, i) ->
                        loop.whileLoop(
                            step -> {
                              if (i == 3) {
                                caller.interrupt();
                              }
                              return i == 3;
                            })));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(((LoopCancelledException) thrown).nextIndex()).isEqualTo(3);
    assertThat(thrown).hasCauseInstanceOf(LoopCancelledException.class);
  }

  @ParameterizedTest
  @EnumSource
  void aTaskServesOnlyTheCallThatSubmittedIt(Engine engine) {
    List<Runnable> queued = new ArrayList<>();
    SpeculativeLoop loop = engine.loop(2, 1, queued::add);
    loop.forRange(0, 1, (epoch, i) -> {});
    Runnable late = queued.get(0);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    loop.forRange(
        0,
        4,
        (epoch, i) -> {
          threads.add(Thread.currentThread());
          if (i == 0) {
            Actor.elsewhere(late::run);
          }
        });
    assertThat(threads).containsExactly(Thread.currentThread());
  }

  @ParameterizedTest
  @EnumSource
  void aLoopAsksAgainAfterItsTasksAreDropped(Engine engine) {
    AtomicInteger asked = new AtomicInteger();
    SpeculativeLoop loop =
        engine.loop(
            2,
            1,
            task -> {
              if (asked.incrementAndGet() > 2) {
                Engine.THREADS.execute(task);
              }
            });
    loop.forRange(0, 1, (epoch, i) -> {});
    Thread caller = Thread.currentThread();
    loop.whileLoop(epoch -> Thread.currentThread() == caller);
    assertThat(asked).hasValueGreaterThan(2);
  }

  @ParameterizedTest
  @EnumSource
  void aHelpersExceptionShowsTheCallersStack(Engine engine) {
    Signal thrown = new Signal();
    SpeculativeLoop loop =
        engine.loop(
            2,
            1,
            task -> {
              Engine.THREADS.execute(task);
              thrown.await();
            });
    Throwable failure =
        catchThrowable(
            () ->
                loop.forRange(
                    0,
                    1,
                    (epoch, i) -> {
                      thrown.give();
                      throw new IllegalStateException(Thread.currentThread().getName());
                    }));
    assertThat(failure).hasMessage("helper").hasNoSuppressedExceptions();
    assertThat(failure.getStackTrace())
        .extracting(StackTraceElement::getMethodName)
        .contains("aHelpersExceptionShowsTheCallersStack");
  }

  @Test
  void aPlainBodyWithoutTheAgentIsAForLoop() {
    SpeculativeLoop loop = new SpeculativeLoop();
    List<Integer> order = new ArrayList<>();
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> loop.forEachIndex(-2, 9, i -> order.add(6 / (i - 1))))
        .isInstanceOf(ArithmeticException.class);
    loop.forEachIndex(5, 2, order::add);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(order).containsExactly(-2, -3, -6);
    assertThat(loop.statistics().nonSpeculative()).isEqualTo(3);
    assertThat(loop.report()).contains("-javaagent");
  }
}
