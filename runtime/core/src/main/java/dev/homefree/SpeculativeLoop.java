package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.loop.Bodies;
import dev.homefree.internal.base.loop.Body;
import dev.homefree.internal.base.loop.LoopCore;
import dev.homefree.internal.base.loop.LoopSettings;
import dev.homefree.internal.base.loop.Progress;
import dev.homefree.internal.base.loop.Steps;
import dev.homefree.internal.fast.loop.FastEngine;
import dev.homefree.internal.fast.plain.PlainLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs a loop's iterations in parallel, whatever their dependences, with the sequential result.
 *
 * <pre>{@code
 * var loop = new SpeculativeLoop();
 * var totals = TxLongArray.wrap("totals", array);
 * loop.forRange(0, n, (epoch, i) -> totals.set(epoch, key[i], f(totals.get(epoch, key[i]))));
 * }</pre>
 *
 * <p>Tracked memory, the order of {@link Epoch#afterCommit} effects and any exception are those of
 * the sequential loop. An exception reaches the caller as it was thrown, with every store before it
 * made and none after. Everything before a call happens-before its iterations, and they
 * happen-before its return, by which time no thread is still in the body.
 *
 * <p>An iteration may run more than once, on any thread, and on values that turn out to be stale.
 * Whatever iterations share and change must therefore be reached through the {@link Epoch}.
 *
 * <p>An instance learns how best to run its loop, so keep one for each loop in the program. It is
 * thread-safe and holds no threads. A loop inside an iteration, or inside a section, runs on the
 * calling thread as part of it.
 */
public final class SpeculativeLoop {
  private final LoopCore core;
  private final PlainLoop plain;

  /** Makes a loop that tunes itself, and borrows threads from the common pool. */
  public SpeculativeLoop() {
    this(builder().newCore());
  }

  private SpeculativeLoop(LoopCore core) {
    this.core = core;
    this.plain = new PlainLoop(core);
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * Runs {@code for (int i = from; i < to; i++) body.accept(i)}, where the body is ordinary Java
   * and may do anything. Memory, effects, exceptions, thread-locals and interrupts are that loop's.
   *
   * <p>With {@code -javaagent:homefree-agent.jar}, other threads work out later iterations
   * meanwhile. Without it this is just that loop, as {@link #report} will say.
   */
  public void forEachIndex(int from, int to, IntConsumer body) {
    plain.run(from, to, requireNonNull(body, "body"));
  }

  /**
   * Runs {@code for (int i = from; i < to; i++)}.
   *
   * @return what {@code i} would be afterwards: the index that called {@link Epoch#exitLoop}, or
   *     else the greater of {@code from} and {@code to}
   * @throws LoopCancelledException if the calling thread is interrupted
   */
  public int forRange(int from, int to, ObjIntConsumer<? super Epoch> body) {
    requireNonNull(body, "body");
    return (int) run(from, to, new Bodies.Range(body));
  }

  /**
   * Runs a counted loop whose long iterations are series of steps, each from one immutable state to
   * the next. A squash can then resume at the step that it hit. {@link Epoch#exitLoop} ends the
   * loop after its step, and effects run after theirs.
   *
   * @param initial gives an iteration's first state
   * @return as {@link #forRange}
   */
  public <S extends @Nullable Object> int forRangeInSteps(
      int from,
      int to,
      IntFunction<? extends S> initial,
      List<? extends BiFunction<? super Epoch, ? super S, ? extends S>> steps) {
    Body body = new Steps<S>(initial, steps);
    return (int) run((long) from * steps.size(), (long) to * steps.size(), body);
  }

  /**
   * Runs {@code step} until it returns false or calls {@link Epoch#exitLoop}. That last step's
   * stores and effects count.
   *
   * @return the last step's index
   * @throws LoopCancelledException if the calling thread is interrupted
   */
  public long whileLoop(Predicate<? super Epoch> step) {
    requireNonNull(step, "step");
    return run(0, Long.MAX_VALUE, new Bodies.While(step));
  }

  /** Runs {@code body} on each item that the list has now, in order, as {@link #forRange} would. */
  public <T extends @Nullable Object> int forEach(
      List<T> items, BiConsumer<? super Epoch, ? super T> body) {
    requireNonNull(body, "body");
    List<T> fixed = new ArrayList<>(requireNonNull(items, "items"));
    return (int) run(0, fixed.size(), new Bodies.Items<T>(fixed, body));
  }

  /** Runs the tasks as if one after another, as {@link #forRange} would. */
  public int runAll(List<? extends Consumer<? super Epoch>> tasks) {
    requireNonNull(tasks, "tasks").forEach(task -> requireNonNull(task, "a task is null"));
    return forEach(tasks, (epoch, task) -> task.accept(epoch));
  }

  private long run(long from, long to, Body body) {
    Progress progress = core.run(from, to, body);
    LoopCancelledException inner = progress.innerCancellation();
    if (inner != null) {
      throw new LoopCancelledException(
          Math.floorDiv(progress.next() - 1, body.stepsPerIteration()), inner);
    }
    if (progress.isCancelled()) {
      throw new LoopCancelledException(Math.floorDiv(progress.next(), body.stepsPerIteration()));
    }
    return Math.floorDiv(
        progress.hasExited() ? progress.next() - 1 : progress.next(), body.stepsPerIteration());
  }

  public LoopStatistics statistics() {
    return core.statistics();
  }

  /** Returns the data whose dependences have squashed epochs, costliest first. */
  public List<Dependence> dependences() {
    return core.dependences();
  }

  /** Returns the statistics and the costliest dependences, as text for people. */
  public String report() {
    return LoopReport.of(statistics(), dependences(), plain.waits(), plain.whySequential());
  }

  /** The settings of a loop. */
  public static final class Builder {
    private final LoopSettings settings = new LoopSettings();

    private Builder() {}

    /** Sets the most threads to use, the caller included; by default, one per processor. */
    public Builder threads(int value) {
      settings.threads(value, LoopSettings.MAX_THREADS);
      return this;
    }

    /**
     * Sets where the other threads come from; the common pool by default. The caller never waits
     * for a task to start, so an executor that is small, busy or refuses tasks costs only speed.
     */
    public Builder executor(Executor value) {
      settings.executor(value);
      return this;
    }

    /** Fixes the iterations per epoch. The loop then always speculates, whatever that costs. */
    public Builder epochSize(int value) {
      settings.epochSize(value);
      return this;
    }

    /**
     * Sets the most epochs begun and not committed, which bounds memory; twice the threads by
     * default.
     */
    public Builder window(int value) {
      settings.window(value);
      return this;
    }

    public SpeculativeLoop build() {
      return new SpeculativeLoop(newCore());
    }

    private LoopCore newCore() {
      return settings.newLoopOn(new FastEngine(), FastEngine.USUAL_MECHANISMS);
    }
  }
}
