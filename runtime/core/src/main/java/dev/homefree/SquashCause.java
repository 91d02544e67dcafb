package dev.homefree;

/** Why an epoch's work was thrown away. Later releases may add causes. */
public enum SquashCause {
  /** It read something that an earlier iteration, or another thread, then wrote. */
  DEPENDENCE,
  /** An earlier epoch was squashed, which on a machine squashes all later ones. */
  CHAIN,
  /** It outgrew a machine's cache or ownership buffer. */
  CAPACITY,
  /** The body threw. It runs again once homefree, and only an exception thrown then counts. */
  EXCEPTION,
  /** The body called {@link Tx#abort}, or a class initializer used a lock or a loop. */
  EXPLICIT,
  /** A value that was predicted for it turned out wrong. */
  MISPREDICTION
}
