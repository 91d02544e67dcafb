package dev.homefree.agent.boot;

import java.util.List;

/**
 * A lock on the emulated machine, which is the twin of a hot lock. It decides which sections may
 * stay elided, as that hardware would. Results never depend on it: the {@link Buffer} checks them.
 */
public interface Emulator {
  /** A location that an attempt has used. */
  record Access(Object base, long offset, boolean write) {}

  /** Runs the accesses as a section, and returns false if the scheme came to take the lock. */
  boolean elides(List<Access> accesses);
}
