package dev.homefree.internal.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.internal.memory.Abort;
import dev.homefree.internal.section.ClassInitializers;
import dev.homefree.internal.section.Headroom;
import dev.homefree.internal.section.LockCore;
import dev.homefree.internal.section.Section;
import dev.homefree.internal.section.SectionAccess;
import dev.homefree.internal.section.ThreadState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's part in a stretch of a loop. It is a section, so that a lock taken in an iteration
 * first waits until the epoch is homefree, and leaves its effects with the iteration's.
 *
 * <p>An epoch speculates until it ends or the token arrives. Then the token's holder commits what
 * stands and runs the rest in place. A squashed epoch is rerun only then, so it is squashed for its
 * own faults at most once, and nothing that a doomed attempt threw or decided is ever looked at.
 */
final class Worker extends Section {

  final Chain chain;

  /** This thread's squashes and suspensions, until it next has the token. */
  LoopCounts counts = new LoopCounts();

  private final Progress progress;
  private final Body body;
  private final Engine engine;
  private final EpochTx tx;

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
  }

  /** Runs the loop sequentially, for as long as the pace says. */
  void runAlone() {
    run(
        unused -> {
          boolean goOn = true;
          while (goOn && !progress.isOver() && !chain.isStopped()) {
            long first = progress.next;
            runInPlace(first + chain.pace.batch(progress.end - first));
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
      // Read before the token, so that a squash by the last predecessor cannot fall in between.
      epoch.generation = chain.generation();
      if (chain.isHead(epoch)) {
        tx.speculating = false;
        return true;
      }
      if (tx.beginSpeculating()) {
        speculate(epoch);
      }
      if (chain.isHead(epoch)) {
        return true;
      }
      if (engine.detachesEpochs()) {
        return !chain.detach(epoch);
      }
      awaitTurn(epoch);
      if (chain.isHead(epoch) || chain.isStopped()) {
        return chain.isHead(epoch);
      }
      tx.squash(SquashCause.CHAIN, null);
      discard(epoch);
    }
  }

  private void awaitTurn(Context epoch) {
    chain.await(
        () -> chain.isHead(epoch) || chain.isStopped() || epoch.generation != chain.generation());
  }

  private void speculate(Context epoch) {
    long start = chain.host.now();
    Throwable thrown = null;
    try {
      do {
        epoch.begun++;
        iterate(epoch.next);
        if (!tx.speculating) {
          break;
        }
        epoch.exited = tx.exiting;
        epoch.next++;
        if (hasEffects()) {
          epoch.journal.closePart(takeEffects(), epoch.next);
        }
      } while (epoch.next < epoch.end && !epoch.exited && mayGoOn(epoch));
    } catch (Throwable failure) {
      thrown = failure;
    }
    if (!tx.speculating) {
      progress.counts.speculative++;
      finishIteration(thrown);
      return;
    }
    if (thrown != null) {
      discardEffects();
      blameException();
    } else if (chain.forwards && epoch.next == epoch.end) {
      epoch.outbox.close(epoch);
      chain.host.wake();
    }
    epoch.runningTime = chain.host.now() - start;
  }

  private boolean mayGoOn(Context epoch) {
    return !chain.isHead(epoch) && tx.stands() && !tx.isFull();
  }

  /** An exception is put down to a stale value, if one turns up when the epoch is homefree. */
  private void blameException() {
    tx.stands();
    tx.squash(SquashCause.EXCEPTION, null);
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
    if (epoch.begun > 0
        && progress.next == epoch.first
        && !progress.isOver()
        && !tryCommit(epoch)) {
      if (chain.isStopped()) {
        return null;
      }
      outcome = Pace.Outcome.SQUASHED;
      if (engine.squashesSuccessors() && epoch.generation == chain.generation()) {
        chain.squashSuccessors();
      }
      discard(epoch);
      epoch.generation = chain.generation();
    }
    runInPlace(epoch.end);
    progress.counts.epochs++;
    if (counts.discarded + counts.suspensions > 0) {
      progress.counts.add(counts);
      counts = new LoopCounts();
    }
    return chain.passToken(epoch, progress.next - epoch.first, outcome);
  }

  private void discard(Context epoch) {
    if (epoch.begun > 0) {
      SquashCause cause = requireNonNull(epoch.squash);
      String culprit = epoch.culprit;
      if (cause == SquashCause.EXCEPTION && chain.isHead(epoch)) {
        culprit = epoch.loads.findStale();
        cause = culprit == null ? cause : SquashCause.DEPENDENCE;
      }
      counts.countSquash(cause, epoch.begun);
      if (culprit != null) {
        chain.loop.dependences.charge(culprit, epoch.runningTime);
      }
      tx.endWatching(false);
    }
    epoch.reset();
  }

  /** Makes the running epoch homefree where it stands, or unwinds it. */
  void commitMidIteration() {
    Context epoch = tx.epoch;
    // An initializer that waited here would hold up any earlier epoch that needs its class.
    if (!chain.isHead(epoch) && ClassInitializers.standBeforeDriver(0)) {
      throw tx.abortExplicitly(0);
    }
    Headroom.require();
    awaitTurn(epoch);
    if (!tryCommit(epoch) || progress.isOver()) {
      throw Abort.SIGNAL;
    }
    tx.beginHolding();
  }

  /** Commits the attempt if it stands, up to any effect that throws. */
  private boolean tryCommit(Context epoch) {
    if (!chain.isHead(epoch) || !tx.stands()) {
      return false;
    }
    Journal journal = epoch.journal;
    try {
      journal.rehearse();
    } catch (Throwable fromOperator) {
      tx.squash(SquashCause.EXCEPTION, null);
      return false;
    }
    tx.endWatching(true);
    int stores = 0;
    int results = 0;
    for (int i = 0; i < journal.parts.size() && progress.failure == null; i++) {
      Journal.Part part = journal.parts.get(i);
      tx.writeBack(journal.stores, stores, part.stores());
      tx.writeBack(journal.results, results, part.reductions());
      stores = part.stores();
      results = part.reductions();
      progress.next = part.next();
      runEffects(part.effects());
    }
    if (progress.failure == null) {
      tx.writeBack(journal.stores, stores, journal.stores.size());
      tx.writeBack(journal.results, results, journal.results.size());
      progress.next = epoch.next;
      progress.exited = epoch.exited;
    } else {
      chain.stop();
    }
    progress.counts.speculative += progress.next - epoch.first;
    return true;
  }

  /** Runs iterations up to {@code end} as the sequential loop would. */
  private void runInPlace(long end) {
    long first = progress.next;
    tx.beginHolding();
    while (progress.next < end && !progress.isOver() && !chain.isStopped()) {
      long index = progress.next;
      Throwable thrown = null;
      try {
        iterate(index);
        while (index + 1 < end && !tx.exiting && !hasEffects() && !chain.isEnding()) {
          iterate(++index);
        }
      } catch (Throwable failure) {
        thrown = failure;
      }
      progress.next = index;
      finishIteration(thrown);
      chain.noticeInterrupt();
    }
    progress.counts.nonSpeculative += progress.next - first;
  }

  private void finishIteration(@Nullable Throwable thrown) {
    progress.next++;
    progress.exited = tx.exiting;
    if (thrown != null) {
      progress.failure = thrown;
    }
    if (runsEffects && hasEffects()) {
      runEffects(takeEffects());
    }
  }

  /** Runs them with the handle closed: which thread's handle an effect has captured is chance. */
  private void runEffects(List<Runnable> effects) {
    tx.expire();
    try {
      runOutside(effects, progress.failure);
    } catch (Throwable failure) {
      progress.failure = failure;
    } finally {
      tx.reopen();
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
    tx.expire();
    tx.retire();
  }

  @Override
  public SectionAccess access() {
    return tx;
  }

  @Override
  public @Nullable LockCore lock() {
    return null;
  }
}
