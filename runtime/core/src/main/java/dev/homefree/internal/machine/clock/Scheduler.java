package dev.homefree.internal.machine.clock;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.section.Effects;
import dev.homefree.internal.base.section.PerThread;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs one machine's simulated threads, one at a time. Each is a real thread that parks when it
 * gives up the turn, so the code that they run is the code that free-running threads do.
 */
public final class Scheduler {
  /**
   * Something to do at a time, such as delivering a message. Those of one time go in order of
   * making.
   */
  private record Timer(long time, long number, Runnable action) {}

  final Timeline timeline;

  private final Schedule schedule;
  private final int cores;
  private final long lookahead;
  private final Consumer<Strand> prologue;
  private final List<Strand> strands = new ArrayList<>();
  private final Queue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::time).thenComparingLong(Timer::number));
  private final AtomicBoolean running = new AtomicBoolean();

  /** Who has the turn. Writing it releases the whole simulation's state to that thread. */
  private volatile @Nullable Strand turn;

  /** Counts hand-overs, for the watchdog. It orders nothing. */
  private volatile long handOvers;

  /** The first failure. Once it is set, each thread is given the turn to unwind. */
  private volatile @Nullable Throwable failure;

  private CountDownLatch finished = new CountDownLatch(0);
  private long endTime;
  private long timersMade;
  private @Nullable Timer firing;

  /**
   * Makes a scheduler.
   *
   * @param lookahead the least time between a thread's one step and its next visible one
   * @param prologue what each simulated thread does first
   */
  public Scheduler(
      Schedule schedule, int cores, long lookahead, Timeline timeline, Consumer<Strand> prologue) {
    this.schedule = schedule;
    this.cores = cores;
    this.lookahead = lookahead;
    this.timeline = timeline;
    this.prologue = prologue;
  }

  public Schedule schedule() {
    return schedule;
  }

  /** Returns the calling thread's strand, or null if no simulation is running. */
  public @Nullable Strand current() {
    Strand strand = turn;
    if (strand != null && strand.thread != Thread.currentThread()) {
      throw new IllegalStateException(
          "thread \"%s\" used a machine during a simulation that it is no part of"
              .formatted(Thread.currentThread().getName()));
    }
    return strand;
  }

  public long now() {
    Strand strand = current();
    return firing != null ? firing.time() : strand == null ? endTime : strand.time;
  }

  /** Returns the thread on that core, if there is one. */
  public @Nullable Strand strandOn(int core) {
    // They are in order of core, with a gap for each that has ended.
    for (int index = Math.min(core, strands.size() - 1); index >= 0; index--) {
      Strand strand = strands.get(index);
      if (strand.core <= core) {
        return strand.core == core ? strand : null;
      }
    }
    return null;
  }

  public boolean isRunning() {
    return current() != null;
  }

  /** Has the action run when every thread has reached that time. For a timed schedule. */
  public void at(long time, Runnable action) {
    timers.add(new Timer(time, timersMade++, action));
    Strand strand = requireNonNull(current());
    strand.localHorizon = Math.min(strand.localHorizon, time);
    strand.visibleHorizon = Math.min(strand.visibleHorizon, time);
  }

  /** Fires the next timer if it is due by then, and returns whether it did. */
  private boolean fireBy(long time) {
    Timer next = timers.peek();
    if (next == null || next.time() > time || failure != null || !isRunning()) {
      return false;
    }
    firing = timers.remove();
    try {
      next.action().run();
      signal();
    } catch (RuntimeException | Error thrown) {
      fail(thrown);
    } finally {
      firing = null;
    }
    return true;
  }

  /** Runs the threads to their end, and returns the cycles that took. */
  public long run(int threads, IntConsumer body) {
    if (!running.compareAndSet(false, true)) {
      throw new IllegalStateException("this machine is simulating already");
    }
    if (failure != null) {
      running.set(false);
      throw new IllegalStateException(
          "this machine's last simulation failed; build another", failure);
    }
    long start = endTime;
    finished = new CountDownLatch(1);
    for (int index = 0; index < threads; index++) {
      int core = index;
      add(core, start, () -> body.accept(core));
    }
    handOver(pick(null));
    awaitEnd();
    running.set(false);
    Throwable thrown = failure;
    if (thrown != null) {
      Effects.<RuntimeException>rethrow(thrown);
    }
    return endTime - start;
  }

  /** Starts one more thread from the running one, unless every core has one. */
  public void spawn(Runnable body) {
    Strand parent = requireNonNull(current());
    int core = 0;
    while (core < strands.size() && strands.get(core).core == core) {
      core++;
    }
    if (core < cores) {
      narrowHorizons(parent, add(core, parent.time + lookahead, body));
    }
  }

  private Strand add(int core, long time, Runnable body) {
    Strand strand = new Strand(this, core, time, self -> PerThread.pinning(() -> live(self, body)));
    strands.add(core, strand);
    strand.thread.start();
    return strand;
  }

  private void live(Strand self, Runnable body) {
    try {
      awaitTurn(self);
      prologue.accept(self);
      body.run();
    } catch (Throwable thrown) {
      fail(thrown);
    } finally {
      self.lane.end();
      endTime = Math.max(endTime, self.time);
      strands.remove(self);
      while (strands.isEmpty() && fireBy(Strand.NEVER)) {
        // Leaves no message in flight.
      }
      handOver(strands.isEmpty() ? null : pick(null));
    }
  }

  private void fail(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
  }

  void offerTurn(Strand self, boolean visible) {
    if (failure == null) {
      self.visible = visible;
      Strand next = pick(self.isReady() ? self : null);
      if (next != self) {
        handOver(next);
        awaitTurn(self);
      }
    }
    haltIfFailed(self);
  }

  private Strand pick(@Nullable Strand asking) {
    Strand next = failure == null ? consult(asking) : null;
    while (fireBy(next == null ? Strand.NEVER : next.dueTime())) {
      next = failure == null ? consult(asking) : null;
    }
    if (next == null) {
      if (failure == null) {
        fail(deadlock());
      }
      return strands.get(0);
    }
    next.resume();
    long nextTimer = timers.isEmpty() ? Strand.NEVER : timers.element().time();
    next.localHorizon = schedule.isTimed() ? nextTimer : Long.MIN_VALUE;
    next.visibleHorizon = next.localHorizon;
    for (Strand other : strands) {
      if (other != next) {
        narrowHorizons(next, other);
      }
    }
    return next;
  }

  private @Nullable Strand consult(@Nullable Strand asking) {
    for (Strand strand : strands) {
      if (strand.wakesForInterrupt()) {
        strand.wake(now());
      }
    }
    try {
      return schedule.next(asking, strands);
    } catch (RuntimeException refusal) {
      fail(refusal);
      return null;
    }
  }

  private void narrowHorizons(Strand of, Strand other) {
    long due = other.dueTime();
    if (due != Strand.NEVER) {
      of.visibleHorizon = Math.min(of.visibleHorizon, due);
      of.localHorizon = Math.min(of.localHorizon, other.visible ? due : due + lookahead);
    }
  }

  private Stuck deadlock() {
    return new Stuck(
        strands.stream()
            .map(strand -> "thread " + strand.core + " waits for " + strand.purpose())
            .collect(Collectors.joining("; ", "deadlock: ", "")),
        false);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // By the thread that has the turn.
  private void handOver(@Nullable Strand to) {
    handOvers++;
    CountDownLatch end = finished;
    turn = to;
    if (to == null) {
      end.countDown();
    } else {
      LockSupport.unpark(to.thread);
    }
  }

  private void awaitTurn(Strand self) {
    while (turn != self) {
      if (Thread.currentThread().isInterrupted()) {
        self.interrupted = true;
        Thread.interrupted();
      }
      LockSupport.park(this);
    }
    if (self.interrupted) {
      Thread.currentThread().interrupt();
      self.interrupted = false;
    }
    haltIfFailed(self);
  }

  private void haltIfFailed(Strand self) {
    if (failure != null) {
      self.localHorizon = Long.MIN_VALUE;
      self.visibleHorizon = Long.MIN_VALUE;
      throw new Halt();
    }
  }

  /** Wakes the other threads that watch {@code thing}. */
  public void changed(int thing) {
    Strand by = current();
    for (int i = 0; by != null && i < strands.size(); i++) {
      Strand strand = strands.get(i);
      if ((strand != by || firing != null) && strand.watches(thing)) {
        wake(strand, by);
      }
    }
  }

  /** Wakes the threads whose {@link Strand#await} is over. */
  public void signal() {
    Strand by = current();
    for (int i = 0; by != null && i < strands.size(); i++) {
      if (strands.get(i).isSatisfied()) {
        wake(strands.get(i), by);
      }
    }
  }

  private void wake(Strand strand, Strand by) {
    strand.wake(now());
    narrowHorizons(by, strand);
  }

  /** An interrupt ends the simulation, and stays set. */
  private void awaitEnd() {
    Watchdog watchdog = new Watchdog(this);
    boolean interrupted = false;
    while (true) {
      try {
        if (finished.await(1, TimeUnit.SECONDS)) {
          break;
        }
      } catch (InterruptedException e) {
        interrupted = true;
        fail(new CancellationException("the simulation was interrupted"));
      }
      Strand strand = turn;
      IllegalStateException blocked = strand == null ? null : watchdog.check(strand, handOvers);
      if (strand != null && blocked != null) {
        fail(blocked);
        strand.thread.interrupt();
        break;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
