package dev.homefree.agent.locks;

import dev.homefree.internal.section.LockCore;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** A lock whose sections woven code may elide. */
public interface Elidable extends Lock {
  /**
   * Returns the engine's side of the lock, or null while it is too little contended to have one.
   */
  @Nullable LockCore core();

  /** Returns whether taking the lock now would be a re-entry, which is never elided. */
  boolean isReentry();

  /** Notes that the engine has taken the lock on behalf of the program's own {@code lock()}. */
  default void adoptHold() {}
}
