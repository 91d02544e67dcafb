package dev.homefree.internal.machine.chunk;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.Backoff;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.base.section.Effects;
import dev.homefree.internal.base.section.Interrupts;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Runs one thread's bare chunks, with no lock behind them. A chunk that keeps being squashed gets
 * the sole right to commit, and if even that does not help, runs irrevocably.
 */
public final class ChunkRunner {
  public static final long UNORDERED = Turnstile.UNORDERED;

  private final Fabric fabric;
  private final ThreadState state = ThreadState.current();
  private final ChunkTx tx;
  private boolean busy;

  /** How often the running chunk has been rolled back. */
  private int squashes;

  ChunkRunner(Fabric fabric) {
    this.fabric = fabric;
    this.tx = new ChunkTx(fabric, state, false);
  }

  /** Runs the sections as one transaction: a new one, or nested in the thread's own. */
  public void transaction(long phase, List<? extends Consumer<? super Tx>> sections) {
    Section enclosing = state.innermost();
    if (enclosing != null
        && enclosing.access() instanceof ChunkTx outer
        && outer.isOn(fabric)
        && mayJoin(outer)) {
      if (phase != UNORDERED) {
        finish(phase);
        throw new IllegalStateException("a transaction in a phase cannot be nested in another");
      }
      runLevels(outer, sections, false);
      return;
    }
    state.stopSpeculating(0);
    if (busy) {
      runUnder(sections);
      return;
    }
    new Attempts(phase).run(unused -> runLevels(tx, sections, true));
  }

  private static boolean mayJoin(ChunkTx outer) {
    if (outer.isSpeculative() && Bystanders.standBeforeDriver(0)) {
      outer.doom(AbortCause.IRREVOCABLE);
      return false;
    }
    return true;
  }

  /**
   * For a thread whose own chunk is irrevocable further out, or doomed beneath a class initializer.
   */
  private void runUnder(List<? extends Consumer<? super Tx>> sections) {
    if (tx.isDoomed()) {
      tx.dropSoleRight();
      ChunkRunner apart = new ChunkRunner(fabric);
      apart.new Attempts(UNORDERED).run(unused -> apart.runLevels(apart.tx, sections, true));
    } else {
      runLevels(tx, sections, false);
    }
  }

  /** Runs steps as a series of chunks, each ending when it is long enough or about to overflow. */
  public <S> S continuously(
      S initial, Predicate<? super S> done, BiFunction<? super Tx, ? super S, ? extends S> step) {
    S committed = initial;
    while (!done.test(committed)) {
      S start = committed;
      List<S> reached = new ArrayList<>(List.of(start));
      Consumer<Tx> steps =
          handle -> {
            int limit = fabric.design.chunkAccesses() >> Math.min(squashes, Integer.SIZE - 1);
            S current = start;
            int taken = 0;
            do {
              current = requireNonNull(step.apply(handle, current), "a step returned null");
            } while (!done.test(current)
                && handle.isSpeculative()
                && Math.max(++taken, tx.accesses()) < limit
                && !tx.hasOverflowed());
            reached.set(0, current);
          };
      transaction(UNORDERED, List.of(steps));
      committed = reached.get(0);
    }
    return committed;
  }

  /**
   * Runs each section at a level of its own, and after a squash resumes at the oldest that it hit.
   */
  private void runLevels(
      ChunkTx handle, List<? extends Consumer<? super Tx>> sections, boolean commits) {
    int base = handle.levels();
    boolean speculates = commits || handle.isSpeculative();
    for (int next = 0, retries = 0; ; ) {
      if (commits && squashes >= fabric.design.starvationLimit()) {
        handle.takeSoleRight();
        speculates = next > 0 || squashes / 2 < fabric.design.starvationLimit();
      }
      boolean interrupted = Thread.currentThread().isInterrupted();
      Throwable thrown = null;
      try {
        runFrom(next, handle, sections, speculates);
      } catch (Throwable failure) {
        thrown = failure;
      }
      if (stands(handle, base, commits, thrown)) {
        if (thrown != null) {
          Effects.<RuntimeException>rethrow(thrown);
        }
        return;
      }
      Interrupts.giveBack(interrupted, thrown);
      next = handle.rollBack(base) - base;
      if (next < 0) {
        handle.mergeDown(base);
        throw Abort.SIGNAL;
      }
      squashes += commits ? 1 : 0;
      if (!commits && ++retries >= fabric.design.starvationLimit()) {
        handle.doom(AbortCause.CONFLICT);
        throw Abort.SIGNAL;
      }
    }
  }

  private static void runFrom(
      int first,
      ChunkTx handle,
      List<? extends Consumer<? super Tx>> sections,
      boolean speculates) {
    if (!speculates) {
      handle.beginHolding();
    }
    for (int section = first;
        section < sections.size() && (section == first || !handle.isDoomed());
        section++) {
      if (speculates && (section == first || handle.isSpeculative())) {
        handle.beginLevel();
      }
      sections.get(section).accept(handle);
    }
  }

  private static boolean stands(
      ChunkTx handle, int base, boolean commits, @Nullable Throwable thrown) {
    if (!handle.isSpeculative()) {
      return true;
    }
    if (commits) {
      return handle.commit(thrown);
    }
    if (handle.isDoomed()) {
      return false;
    }
    handle.mergeDown(base);
    return true;
  }

  private void finish(long phase) {
    if (phase != UNORDERED) {
      fabric.exchange.update(() -> fabric.turnstile.finish(phase));
    }
  }

  /**
   * The thread's section. Its body does its own retrying, so that it can keep what was not
   * squashed.
   */
  private final class Attempts extends Section {
    private final long phase;

    Attempts(long phase) {
      super(ChunkRunner.this.state, ChunkRunner.this.state.innermost());
      this.phase = phase;
    }

    @Override
    protected Tx begin() {
      if (!tx.open(phase)) {
        awaitCore();
      }
      busy = true;
      squashes = 0;
      return tx;
    }

    private void awaitCore() {
      if (fabric.board.strand() != null) {
        throw new IllegalStateException(
            "this simulated thread's core is taken by a loop or chunk further out");
      }
      IdleStrategy backoff = Backoff.start();
      do {
        backoff.idle();
      } while (!tx.open(phase));
    }

    @Override
    protected boolean end(@Nullable Throwable thrown) {
      abandon();
      return true;
    }

    @Override
    protected void abandon() {
      busy = false;
      tx.release();
      finish(phase);
    }

    @Override
    public SectionAccess access() {
      return tx;
    }
  }
}
