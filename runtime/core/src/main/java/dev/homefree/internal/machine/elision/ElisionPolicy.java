package dev.homefree.internal.machine.elision;

import dev.homefree.internal.base.memory.Abort;

/** One scheme: when a section speculates, and how its transaction is tied to the lock. */
public interface ElisionPolicy extends HoldListener {
  /**
   * Starts an attempt, returning with a transaction running or the lock held. If it leaves the
   * processor doomed, by returning or by an {@link Abort}, that is counted and it is called again.
   */
  void enter(MachineSection section);

  /**
   * Commits an attempt that is still speculative.
   *
   * @throws Abort if it cannot
   */
  void commit(MachineSection section);
}
