package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.Extras;
import dev.homefree.internal.base.section.LoadSample;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** How a default lock runs its sections, once there is reason to choose. */
final class Tuning extends Extras {
  /** Only advice, since any mix of modes is safe; volatile so that a change is seen soon. */
  volatile Mode mode = Mode.POLLING;

  /** The same advice, in a form that takes no branch that the JIT has yet to see. */
  volatile boolean polls = true;

  private boolean pinned;

  // Made at the first collision. Racing threads may make one each, which is safe.
  private volatile @Nullable Tuner tuner;
  private volatile @Nullable Bed bed;

  /** Weak, so that an idle lock sheds it. */
  private volatile @Nullable WeakReference<CommitLog> commitLog;

  boolean hasSeenContention() {
    return tuner != null;
  }

  /** For a lock that is not shared yet. */
  void pin(Mode only) {
    pinned = true;
    adopt(only);
  }

  private void adopt(Mode next) {
    mode = next;
    polls = next.polls();
  }

  /** Returns whether the mode has changed. */
  boolean report(LoadSample sample, boolean fair) {
    Tuner current = tuner;
    if (current == null) {
      current = new Tuner(fair);
      tuner = current;
    }
    synchronized (current) {
      Mode next = current.report(sample, System.nanoTime());
      if (next == mode || pinned) {
        return false;
      }
      adopt(next);
      return true;
    }
  }

  void nap(VersionWord word) {
    Bed current = bed;
    if (current == null) {
      current = new Bed();
      bed = current;
    }
    current.nap(word, () -> mode.naps());
  }

  CommitLog commitLog() {
    WeakReference<CommitLog> reference = commitLog;
    CommitLog log = reference == null ? null : reference.get();
    if (log == null) {
      log = new CommitLog();
      commitLog = new WeakReference<>(log);
    }
    return log;
  }
}
