package dev.homefree;

/** Why an attempt was discarded. Later releases may add causes. */
public enum AbortCause {
  /** Another thread touched the same data, or took the lock for real. */
  CONFLICT,
  /** The attempt found the lock held. */
  LOCK_BUSY,
  /** The attempt outgrew the cache or the write buffer. */
  CAPACITY,
  /** The body called {@link Tx#abort}. */
  EXPLICIT,
  /** No cause that the program can see, as when hardware takes an interrupt. */
  SPURIOUS,
  /** The body needed the real lock; on hardware, a system call. */
  IRREVOCABLE,
  /** Transactions nested deeper than the machine allows. */
  NESTING,
  /** A transaction's body threw. */
  EXCEPTION,
  /** An elided lock's release did not put back the value that its acquisition found. */
  LOCK_NOT_RESTORED
}
