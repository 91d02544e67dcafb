package dev.homefree.agent.link;

import dev.homefree.ElidedLock;
import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.locks.Elidable;
import dev.homefree.agent.report.Site;
import dev.homefree.agent.run.Attempt;
import dev.homefree.internal.elision.Facades;
import dev.homefree.internal.fast.FastLock;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** What a woven method calls where it used to call {@code lock()}. */
public final class Sections {
  private Sections() {}

  /** Returns false if the program's own {@code lock()} call is to run. */
  public static boolean canElide(@Nullable Object lock, int siteId, Class<?> host) {
    if (hasEngine(lock) && isUsable(Site.byId(siteId), host)) {
      return true;
    }
    if (Site.COUNTING) {
      Site site = Site.byId(siteId);
      site.countLocked();
      site.countReason(
          lock instanceof Elidable
              ? "takes a lock that is not yet contended"
              : "takes a lock that the agent cannot elide");
    }
    return false;
  }

  private static boolean hasEngine(@Nullable Object lock) {
    // First, because a test for an interface that fails is slow on JDK 17.
    if (lock instanceof ReentrantReadWriteLock.WriteLock) {
      return false;
    }
    return lock instanceof Elidable elidable
        ? elidable.core() != null
        : lock instanceof ElidedLock elided
            && Facades.coreOf(elided) instanceof FastLock fast
            && !fast.isWriteSide();
  }

  private static boolean isUsable(Site site, Class<?> host) {
    return site.isAccepted() || (!site.isRefused() && prepare(site, host));
  }

  /** Returns whether the site's speculative form can be linked. */
  private static boolean prepare(Site site, Class<?> host) {
    try {
      for (String descriptor : site.types()) {
        Members.accessibleType(host, descriptor);
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      site.refuse("uses a class that it cannot load or name: " + e.getMessage());
      return false;
    }
    Speculation.setLinker(new Linker());
    site.accept();
    return true;
  }

  /**
   * Starts an attempt, or takes the lock for real and returns null.
   *
   * @param lock not cast here: JDK 17 remembers one interface test per class, and threads that
   *     alternated between two would fight over that memory
   * @param aborted the attempt being retried, if any. The thread holds it only weakly, and between
   *     attempts its section may have an auxiliary lock.
   */
  public static @Nullable Speculation begin(Lock lock, int siteId, @Nullable Speculation aborted) {
    return Attempt.start(lock, Site.byId(siteId), (Attempt) aborted);
  }
}
