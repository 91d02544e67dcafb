package dev.homefree.agent.weave;

import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.boot.Route;
import org.jspecify.annotations.Nullable;

/** What woven code and the weaver ask of the rest of the agent. No method may block. */
public interface Requests {
  /**
   * A lock is contended at the site.
   *
   * @param trace where the thread is, if the site's callers matter
   */
  void nominate(WovenSite site, Object key, boolean monitor, @Nullable Throwable trace);

  /** A section takes this lock inside its own. */
  void nominateNested(Object key, boolean monitor);

  void copy(WovenSite site, Route route);

  void count(WovenSite site, HotLock hot, Outcome outcome, @Nullable String reason, int weight);

  void loaded(String className);

  /** The class's code is about to change. */
  void redefining(Class<?> type);
}
