package dev.homefree.machine;

/** How a lock on a machine is elided. Later releases may add schemes. */
public enum Scheme {
  /** Not at all: every section takes the base lock. */
  STANDARD,
  /** Hardware lock elision. After an abort, the acquiring store is repeated for real. */
  HLE,
  /**
   * HLE with software-assisted conflict management: an aborted thread queues on an auxiliary lock
   * and speculates again, leaving the main lock free.
   */
  HLE_SCM,
  /**
   * HLE in which a real acquisition aborts nobody: eliders go on while they hit in their caches.
   * Holders must make their accesses through the machine, never plainly.
   */
  HLE_EXTENDED,
  /** As {@link #SLR}, taking the lock after one abort. */
  SLR_PESSIMISTIC,
  /**
   * Software-assisted lock removal: the lock is read only at commit. <em>A doomed body can see a
   * holder's partial work</em>, though it cannot commit it or throw because of it. Holders must
   * make their accesses through the machine, never plainly.
   */
  SLR,
  /** As {@link #SLR}, with an auxiliary lock for aborted threads. */
  SLR_SCM,
  /**
   * Rajwar and Goodman's speculative lock elision: a predictor, a restart threshold, and a section
   * that outgrows the write buffer becomes the owner without running again.
   */
  SLE,

  /**
   * Martínez and Torrellas's speculative synchronization: one thread takes the lock and is never
   * squashed, while those who would have waited speculate, and commit when it leaves. <em>A doomed
   * body can see the owner's partial work.</em> Holders must make their accesses through the
   * machine, never plainly.
   */
  SPECULATIVE
}
