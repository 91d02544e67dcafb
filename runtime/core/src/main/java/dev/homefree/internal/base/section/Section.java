package dev.homefree.internal.base.section;

import dev.homefree.Tx;
import java.lang.ref.Reference;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One critical section or transaction on one thread, and the retry loop that drives it. An engine
 * supplies the two ends of an attempt; the loop is the same for all.
 *
 * <p>Only a thread's outermost section speculates, or a transaction inside sections that hold their
 * locks. Anything nested in a speculative attempt either joins it or first makes it irrevocable.
 */
public abstract class Section {
  protected final ThreadState state;

  final @Nullable Section enclosing;
  private final int effectsMark;

  private Tally lastTally = Tally.NONE;

  /** Makes a section that runs inside {@code enclosing}; with null, a reusable outermost one. */
  protected Section(ThreadState state, @Nullable Section enclosing) {
    this.state = state;
    this.enclosing = enclosing;
    this.effectsMark = enclosing == null ? 0 : state.effectCount();
  }

  /** Starts an attempt, waiting for the lock if it has come to that. */
  protected abstract Tx begin();

  /**
   * Ends an attempt and lets go of what it held.
   *
   * @param thrown what the body threw, if anything
   * @return false to discard the attempt and run the body again
   */
  protected abstract boolean end(@Nullable Throwable thrown);

  /** The handle of the running attempt. */
  public abstract SectionAccess access();

  /** The lock that this section stands for; null if it stands for none. */
  public @Nullable LockCore lock() {
    return null;
  }

  /** Lets go of what an attempt held when its {@link #end} was never reached. */
  protected void abandon() {}

  public final <T extends @Nullable Object> T call(Function<? super Tx, ? extends T> body) {
    while (true) {
      Tx tx = begin();
      boolean interrupted = Thread.currentThread().isInterrupted();
      state.push(this);
      T result;
      try {
        result = body.apply(tx);
      } catch (Throwable thrown) {
        if (finish(interrupted, thrown)) {
          throw thrown;
        }
        continue;
      }
      if (finish(interrupted, null)) {
        return result;
      }
    }
  }

  /** The same loop as {@link #call}: adapting one to the other would allocate. */
  public final void run(Consumer<? super Tx> body) {
    while (true) {
      Tx tx = begin();
      boolean interrupted = Thread.currentThread().isInterrupted();
      state.push(this);
      try {
        body.accept(tx);
      } catch (Throwable thrown) {
        if (finish(interrupted, thrown)) {
          throw thrown;
        }
        continue;
      }
      if (finish(interrupted, null)) {
        return;
      }
    }
  }

  /** The thread's tally, for a reusable section: most often it is the one that was used last. */
  protected final Tally tallyOf(LockCore lock) {
    if (!lastTally.isStillFor(lock)) {
      lastTally = state.tallyOf(lock);
    }
    return lastTally;
  }

  private boolean finish(boolean interrupted, @Nullable Throwable thrown) {
    state.pop(this);
    boolean stands = false;
    try {
      stands = end(thrown);
      if (hasEffects()) {
        settleEffects(stands, thrown);
      }
      return stands;
    } finally {
      if (!stands) {
        Interrupts.giveBack(interrupted, thrown);
      }
      // The state's tallies are folded away once it is unreachable, and end() adds to one.
      Reference.reachabilityFence(state);
    }
  }

  protected final boolean hasEffects() {
    return state.effectCount() > effectsMark;
  }

  protected final void discardEffects() {
    state.takeEffects(effectsMark);
  }

  protected final List<Runnable> takeEffects() {
    return state.takeEffects(effectsMark);
  }

  /** Runs effects before this section has ended, as if the thread were in none. */
  protected final void runOutside(List<Runnable> effects, @Nullable Throwable bodyFailure) {
    state.runOutsideSections(() -> Effects.runAll(effects, bodyFailure));
  }

  private void settleEffects(boolean stands, @Nullable Throwable thrown) {
    if (!stands) {
      discardEffects();
    } else if (enclosing == null || enclosing.access().isDoomed()) {
      // Under a doomed attempt only a bystander's section stands, and it stands alone.
      Effects.runAll(state.takeEffects(effectsMark), thrown);
    }
  }

  final boolean holds(LockCore lock) {
    return lock() == lock && !access().isDoomed();
  }
}
