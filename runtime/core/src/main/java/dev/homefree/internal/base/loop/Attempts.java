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
      chain.loop.dependences.charge(culprit.toString(), time - epoch.runningTime);
      if (chain.offenders != null && chain.isHead(epoch)) {
        chain.offenders.add(culprit);
      }
    }
  }

  /**
   * Commits the attempt if it stands, up to any effect that throws.
   *
   * @param toMemory whether memory itself must be up to date afterwards
   */
  boolean tryCommit(Context epoch, boolean toMemory) {
    if (!chain.isHead(epoch) || !tx.stands()) {
      return false;
    }
    Journal journal = epoch.journal;
    if (toMemory || !journal.hasOnlyStores() || !tx.commitLazily()) {
      tx.updateMemory();
      try {
        journal.rehearse();
      } catch (Throwable fromOperator) {
        epoch.squash(SquashCause.EXCEPTION, null, 0);
        return false;
      }
      tx.beforeWriteBack();
      play(journal);
      tx.afterWriteBack();
    }
    if (progress.failure == null) {
      progress.next = epoch.next;
      progress.exited = epoch.exited;
    } else {
      chain.stop();
    }
    progress.counts.speculative += progress.next - epoch.first;
    return true;
  }

  private void play(Journal journal) {
    int stores = 0;
    int results = 0;
    for (Journal.Part part : journal.parts) {
      tx.writeBack(journal.stores, stores, part.stores());
      tx.writeResults(journal.results, results, part.reductions());
      stores = part.stores();
      results = part.reductions();
      progress.next = part.next();
      worker.runEffects(part.effects());
      if (progress.failure != null) {
        return;
      }
    }
    tx.writeBack(journal.stores, stores, journal.stores.size());
    tx.writeResults(journal.results, results, journal.results.size());
  }
}
