package dev.homefree.agent.locks;

import dev.homefree.internal.fast.FastLock;
import dev.homefree.internal.fast.Mode;
import dev.homefree.internal.fast.WovenMutex;
import org.jspecify.annotations.Nullable;

/** Makes the engine behind a substituted lock. */
final class Engines {
  /** For the project's own tests, which must reach each mode whatever the timing. Not an option. */
  private static final @Nullable String PINNED_MODE = System.getProperty("homefree.test.mode");

  private Engines() {}

  static FastLock over(WovenMutex mutex) {
    return PINNED_MODE == null
        ? FastLock.adaptive(mutex)
        : FastLock.pinned(mutex, Mode.valueOf(PINNED_MODE));
  }
}
