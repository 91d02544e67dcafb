package dev.homefree.agent.run;

import dev.homefree.ElidedLock;
import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.locks.Elidable;
import dev.homefree.agent.report.Site;
import dev.homefree.internal.elision.Facades;
import dev.homefree.internal.fast.FastLock;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** What a woven method calls where it used to call {@code lock()}. */
public final class Sections {
  private Sections() {}

  /** Returns false if the program's own {@code lock()} call is to run. */
  public static boolean canElide(@Nullable Object lock, int siteId, Class<?> host) {
    Site site = Site.byId(siteId);
    boolean ready =
        lock instanceof Elidable elidable
            ? elidable.core() != null
            : lock instanceof ElidedLock elided
                && Facades.coreOf(elided) instanceof FastLock fast
                && !fast.isWriteSide();
    if (ready && site.isUsable(host)) {
      return true;
    }
    site.countLocked();
    site.countReason(
        lock instanceof Elidable
            ? "takes a lock that is not yet contended"
            : "takes a lock that the agent cannot elide");
    return false;
  }

  /**
   * Starts an attempt, or takes the lock for real and returns null.
   *
   * @param aborted the attempt being retried, if any. The thread holds it only weakly, and between
   *     attempts its section may have an auxiliary lock.
   */
  public static @Nullable Speculation begin(
      Object lock, int siteId, @Nullable Speculation aborted) {
    return Attempt.start((Lock) lock, Site.byId(siteId), (Attempt) aborted);
  }
}
