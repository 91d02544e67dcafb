package dev.homefree.agent.weave;

import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.code.LockedTypes;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The monitors that some code may take with no hook to tell. Those are never elided.
 *
 * <p>Each addition starts a new era before that code can run, so a lock that was admitted without
 * knowing of it commits nothing.
 */
public final class BlindSpots {
  /** By type, as in {@link LockedTypes}, the class that is to blame. */
  private final Map<String, String> blamed = new ConcurrentHashMap<>();

  private final AtomicInteger lapses = new AtomicInteger();

  public void add(Set<String> types, String className) {
    boolean added = false;
    for (String type : types) {
      added |= blamed.putIfAbsent(type, className) == null;
    }
    if (added) {
      Hooks.era = new Object();
    }
  }

  /** Returns a class that may lock an object so described without a hook, if there is one. */
  public @Nullable String blame(Set<String> description) {
    for (Map.Entry<String, String> entry : blamed.entrySet()) {
      if (LockedTypes.overlap(Set.of(entry.getKey()), description)) {
        return entry.getValue();
      }
    }
    return null;
  }

  /** Notes that classes may have been loaded without passing the weaver. */
  void noteLapse() {
    lapses.incrementAndGet();
    Hooks.era = new Object();
  }

  public int lapses() {
    return lapses.get();
  }
}
