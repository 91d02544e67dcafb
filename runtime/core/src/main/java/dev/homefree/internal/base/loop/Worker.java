package dev.homefree.internal.base.loop;

import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.base.section.Headroom;
import dev.homefree.internal.base.section.Interrupts;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's part in a stretch of a loop. It is a section, so that a lock taken in an iteration
 * first waits until the epoch is homefree, and leaves its effects with the iteration's.
 *
 * <p>An epoch speculates until it ends or the token arrives. Then the token's holder commits what
 * stands and runs the rest in place. A squashed epoch is rerun only then, unless the engine
 * restarts it at once. One that threw always is, so nothing that a doomed attempt threw or decided
 * is ever looked at.
 */
public final class Worker extends Section {

  final Chain chain;

  final LoopCounts counts = new LoopCounts();

  private final Progress progress;
  private final Body body;
  private final Engine engine;
  private final EpochTx tx;
  private final Attempts attempts;
  private InterruptWatch interrupts = new InterruptWatch();

  /** The body's handle in a sequential stretch, if the engine need not see its accesses. */
  private @Nullable SoloEpoch solo;

  /** Effects inside an enclosing section wait for that to end, as all of its effects do. */
  private final boolean runsEffects;

  Worker(Chain chain) {
    this(chain, ThreadState.current());
  }

  private Worker(Chain chain, ThreadState state) {
    super(state, state.innermost());
    this.chain = chain;
    this.progress = chain.progress;
    this.body = progress.body;
    this.engine = chain.loop.engine;
    this.runsEffects = !state.isInSection();
    this.tx = engine.newHandle(state, this);
    this.attempts = new Attempts(this, tx);
  }

  /** Runs the loop sequentially, for as long as the pace says. */
  void runAlone() {
    solo = engine.checksValues() ? new SoloEpoch(state, progress.steps) : null;
    run(
        unused -> {
          boolean goOn = true;
          while (goOn && !progress.isOver() && !chain.isStopped()) {
            long first = progress.next;
            runInPlace(progress.endOfBatch(first, chain.pace));
            goOn = chain.pace.record(progress.next - first, Pace.Outcome.HOMEFREE);
          }
        });
  }

  /** Claims and runs epochs until there are no more. */
  void runEpochs() {
    run(
        unused -> {
          for (Context epoch = chain.claim(); epoch != null; epoch = chain.claim()) {
            tx.epoch = epoch;
            Context homefree = runUntilHomefree(epoch) ? epoch : null;
            while (homefree != null) {
              homefree = complete(homefree);
            }
          }
        });
  }

  /** Returns whether this thread now has the token for the epoch. */
  private boolean runUntilHomefree(Context epoch) {
    while (true) {
      if (epoch.begun > 0) {
        tx.stands();
        attempts.rewind(epoch);
      }
      // Read before the token, so that a squash by the last predecessor cannot fall in between.
      epoch.generation = chain.generation();
      tx.speculating = false;
      if (chain.isHead(epoch) && !engine.buffersHead()) {
        return true;
      }
      if (tx.beginSpeculating()) {
        speculate(epoch);
      }
      if (!mustRestart(epoch) && !chain.isHead(epoch)) {
        if (engine.detachesEpochs()) {
          return !chain.detach(epoch);
        }
        awaitTurn(epoch);
      }
      if (!mustRestart(epoch)) {
        return chain.isHead(epoch);
      }
    }
  }

  /**
   * Returns whether another epoch has squashed this one, and it is to run again before it is
   * homefree.
   */
  private boolean mustRestart(Context epoch) {
    return chain.mustWake(epoch) && !chain.isStopped() && !chain.isHead(epoch);
  }

  private void awaitTurn(Context epoch) {
    chain.await(() -> chain.isHead(epoch) || chain.mustWake(epoch));
  }

  private void speculate(Context epoch) {
    long start = chain.host.now() - epoch.runningTime;
    long spacing =
        (epoch.end - epoch.first - 1) / chain.loop.mechanisms.subThreadsFor(progress) + 1;
    long checkpoint = epoch.next + spacing;
    Throwable thrown = null;
    interrupts.start();
    try {
      do {
        if (epoch.next == checkpoint) {
          checkpoint += spacing;
          epoch.checkpoint(chain.host.now() - start);
          tx.beginSubThread();
        }
        epoch.begun++;
        iterate(epoch.next);
        if (!tx.speculating) {
          break;
        }
        epoch.exited = tx.exiting;
        epoch.next++;
        if (hasEffects()) {
          epoch.journal.closePart(epoch, takeEffects());
        }
      } while (epoch.next < epoch.end && !epoch.exited && mayGoOn(epoch));
    } catch (Throwable failure) {
      thrown = failure;
    }
    boolean interrupted = stopWatchingInterrupts();
    if (!tx.speculating) {
      progress.counts.speculative++;
      finishIteration(thrown);
      return;
    }
    Interrupts.giveBack(interrupted, thrown);
    if (thrown != null) {
      discardEffects();
      tx.stands();
      tx.squash(SquashCause.EXCEPTION);
    } else if (chain.forwards && epoch.next == epoch.end) {
      epoch.outbox.close(epoch);
      chain.host.wake();
    }
    epoch.runningTime = chain.host.now() - start;
  }

  private boolean stopWatchingInterrupts() {
    boolean interrupted = interrupts.stop();
    if (interrupted) {
      interrupts = new InterruptWatch();
    }
    return interrupted;
  }

  private boolean mayGoOn(Context epoch) {
    return (engine.buffersHead() || !chain.isHead(epoch)) && tx.stands() && !tx.isFull();
  }

  private void iterate(long index) {
    tx.index = index;
    tx.exiting = false;
    body.run(tx, index);
  }

  /** Finishes the head epoch, and returns the next if this thread is to finish that too. */
  private @Nullable Context complete(Context epoch) {
    tx.epoch = epoch;
    Pace.Outcome outcome = epoch.begun == 0 ? Pace.Outcome.HOMEFREE : Pace.Outcome.SPECULATED;
    // Progress has passed the epoch's start only if it committed in the middle of an iteration.
    while (epoch.begun > 0
        && progress.next == epoch.first
        && !progress.isOver()
        && !attempts.tryCommit(epoch, false)) {
      if (chain.isStopped()) {
        return null;
      }
      outcome = Pace.Outcome.SQUASHED;
      if (engine.squashesSuccessors() && epoch.generation == chain.generation()) {
        chain.squashSuccessors();
      }
      attempts.rewind(epoch);
      epoch.generation = chain.generation();
    }
    if (progress.next < epoch.end) {
      runInPlace(epoch.end);
    }
    progress.counts.epochs++;
    return chain.passToken(epoch, progress.next - epoch.first, outcome);
  }

  /** Makes the running epoch homefree where it stands, or unwinds it. */
  void commitMidIteration() {
    Context epoch = tx.epoch;
    // An initializer that waited here would hold up any earlier epoch that needs its class.
    if (!chain.isHead(epoch) && Bystanders.standBeforeDriver(0)) {
      throw tx.abortExplicitly(0);
    }
    Headroom.require();
    awaitTurn(epoch);
    if (!attempts.tryCommit(epoch, true) || epoch.squash != null || progress.isOver()) {
      throw Abort.SIGNAL;
    }
    tx.beginHolding();
  }

  /** Runs iterations up to {@code end} as the sequential loop would. */
  private void runInPlace(long end) {
    long first = progress.next;
    tx.beginHolding();
    while (progress.next < end
        && !progress.isOver()
        && !(chain.isStopped() && progress.isBetweenIterations(progress.next))) {
      Throwable thrown = null;
      try {
        iterateInPlace(progress.next, end);
      } catch (Throwable failure) {
        thrown = failure;
      }
      progress.next = solo != null ? solo.index : tx.index;
      finishIteration(thrown);
      chain.noticeInterrupt();
    }
    progress.counts.nonSpeculative += progress.next - first;
  }

  /** Stops after any iteration that needs more than to be counted. */
  private void iterateInPlace(long from, long end) {
    if (solo != null) {
      solo.start(from);
      solo.brief = chain.pace.hasBriefIterations();
      body.runAlone(solo, from, end);
      return;
    }
    long index = from;
    do {
      iterate(index++);
    } while (index < end && !tx.exiting && !hasEffects() && !chain.isEnding());
  }

  private void finishIteration(@Nullable Throwable thrown) {
    progress.next++;
    progress.exited = solo != null ? solo.exiting : tx.exiting;
    if (thrown != null) {
      progress.failure = thrown;
    }
    if (runsEffects && hasEffects()) {
      runEffects(takeEffects());
    }
  }

  void runEffects(List<Runnable> effects) {
    try {
      runWithHandleClosed(effects, progress.failure);
    } catch (Throwable failure) {
      progress.failure = failure;
    }
  }

  /** Runs the effects that the iteration has queued so far, for a loop inside it. */
  void flushEffects(@Nullable Throwable bodyFailure) {
    if (runsEffects) {
      tx.awaitHomefree();
      runWithHandleClosed(takeEffects(), bodyFailure);
    }
  }

  /** Which thread's handle an effect has captured is chance. */
  private void runWithHandleClosed(List<Runnable> effects, @Nullable Throwable bodyFailure) {
    chain.noteBypass();
    expireHandles();
    try {
      runOutside(effects, bodyFailure);
    } finally {
      tx.reopen();
      if (solo != null) {
        solo.open();
      }
    }
  }

  private void expireHandles() {
    tx.expire();
    if (solo != null) {
      solo.expire();
    }
  }

  @Override
  protected Tx begin() {
    return tx;
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    abandon();
    return true;
  }

  @Override
  protected void abandon() {
    expireHandles();
    tx.retire();
    chain.loop.addToTotals(counts);
  }

  @Override
  public SectionAccess access() {
    return tx;
  }
}
