package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.LoopEvent;
import dev.homefree.SquashCause;
import dev.homefree.internal.base.memory.Location;

/** How one thread's attempts end: by a commit, or by a rewind. */
final class Attempts {
  private final Worker worker;
  private final Chain chain;
  private final Progress progress;
  private final EpochTx tx;

  Attempts(Worker worker, EpochTx tx) {
    this.worker = worker;
    this.chain = worker.chain;
    this.progress = chain.progress;
    this.tx = tx;
  }

  /** Throws away the squashed part of the attempt. */
  void rewind(Context epoch) {
    int subThread = tx.rewindWatching();
    SquashCause cause = requireNonNull(epoch.squash);
    Location culprit = epoch.culprit;
    long begun = epoch.begun;
    long time = epoch.runningTime;
    epoch.rewind(subThread);
    worker.counts.countSquash(cause, begun - epoch.begun);
    if (subThread > 0) {
      worker.counts.count(LoopEvent.PARTIAL_REWIND, 1);
    }
    if (culprit != null) {
      chain.loop.charge(culprit.toString(), time - epoch.runningTime);
      if (chain.offenders != null && chain.isHead(epoch)) {
        chain.offenders.add(culprit);
      }
    }
  }

  /**
   * Commits the attempt if it stands, as far as its effects allow. {@link Progress#next} says how
   * far.
   *
   * @param toMemory whether memory itself must be up to date afterwards
   * @return false if nothing was committed
   */
  boolean tryCommit(Context epoch, boolean toMemory) {
    if (!chain.isHead(epoch) || !tx.stands()) {
      return false;
    }
    if (!toMemory && epoch.journal.hasOnlyStores() && tx.commitLazily()) {
      progress.next = epoch.next;
      progress.exited = epoch.exited;
    } else if (!play(epoch)) {
      return false;
    }
    if (progress.failure != null) {
      chain.stop();
    }
    progress.counts.speculative += progress.next - epoch.first;
    return true;
  }

  /** Returns false if not even the first part could be played. */
  private boolean play(Context epoch) {
    Journal journal = epoch.journal;
    tx.updateMemory();
    Journal.Part previous = Journal.Part.NONE;
    for (int number = 0; number <= journal.parts.size() && progress.failure == null; number++) {
      Journal.Part part = journal.part(number, epoch);
      if (!prepare(epoch, previous, part)) {
        if (number == 0) {
          return false;
        }
        dropRest(epoch);
        break;
      }
      if (number == 0) {
        tx.beforeWriteBack();
      }
      tx.writeBack(journal.stores, previous.stores(), part.stores());
      tx.writeResults(journal.results, 0, journal.results.size());
      progress.next = part.next();
      progress.exited = epoch.exited && part.next() == epoch.next;
      if (!part.effects().isEmpty()) {
        worker.runEffects(part.effects());
      }
      previous = part;
    }
    tx.afterWriteBack();
    return true;
  }

  /** Checks the part's loads and rehearses its reductions, or else squashes the epoch. */
  private static boolean prepare(Context epoch, Journal.Part previous, Journal.Part part) {
    int stale = epoch.loads.findStale(part.loads());
    if (stale >= 0) {
      epoch.squash(SquashCause.DEPENDENCE, epoch.loads.locationAt(stale), 0);
      return false;
    }
    // No engine saw what the last part's effects stored.
    epoch.watched.skipTo(previous.watched());
    if (!previous.effects().isEmpty() && !epoch.checkWatchedValues(part.watched())) {
      return false;
    }
    try {
      epoch.journal.rehearse(previous, part);
      return true;
    } catch (Throwable fromOperator) {
      epoch.squash(SquashCause.EXCEPTION, null, 0);
      return false;
    }
  }

  /** Gives up the iterations that have not been played. They will run in place. */
  private void dropRest(Context epoch) {
    long dropped = epoch.first + epoch.begun - progress.next;
    worker.counts.countSquash(requireNonNull(epoch.squash), dropped);
    if (epoch.culprit != null) {
      chain.loop.charge(epoch.culprit.toString(), epoch.runningTime * dropped / epoch.begun);
    }
    epoch.undoFrom(progress.next);
  }
}
