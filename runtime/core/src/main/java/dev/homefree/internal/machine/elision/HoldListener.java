package dev.homefree.internal.machine.elision;

import dev.homefree.machine.Cpu;

/** What a scheme adds to each real hold of its base lock. */
public interface HoldListener {
  /** Called with the lock just taken, before the holder's code runs. */
  default void acquired() {}

  /** Called when the holder's code has ended, before the lock is freed. */
  default void releasing(Cpu cpu) {}
}
