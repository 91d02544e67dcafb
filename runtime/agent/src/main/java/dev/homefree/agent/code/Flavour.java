package dev.homefree.agent.code;

/** Which kinds of attempt a piece of speculative code serves, besides an owner. */
public enum Flavour {
  /** Loads are plain, with polls where they matter; the first shared store takes the lock. */
  POLLING,
  /** Loads and stores go through an engine. */
  TRACKED,
  /** Both, chosen at each access: a woven section has only one speculative form. */
  EITHER
}
