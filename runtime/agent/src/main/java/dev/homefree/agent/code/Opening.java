package dev.homefree.agent.code;

/** The kinds of instruction with which a section can start. */
public enum Opening {
  /** A {@code monitorenter}. */
  MONITOR,
  /** A call of {@code lock()} or one of its relatives. */
  LOCK,
  /** A call of a method that returns with a lock held. */
  HELPER,
  /** A call of a method that locks its receiver, which is all of the section. */
  CALL
}
