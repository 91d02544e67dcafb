package dev.homefree.bench.run.scheme;

import java.io.Serializable;
import java.util.Optional;

/**
 * A value of {@code --scheme}, with the options that matter to it. Two that behave alike are equal.
 */
public sealed interface SchemeChoice extends Serializable permits Synchronization, LoopScheme {
  /** The scheme's command-line name. */
  String schemeName();

  /** How many threads it runs on when {@code --threads} asks for {@code requested}. */
  int threadsFor(int requested);

  /** This scheme as it runs on a simulated clock, or nothing if it cannot. */
  Optional<SchemeChoice> simulatedOn(Hardware hardware);

  default Optional<LockChoice> baseLock() {
    return Optional.empty();
  }

  /** How its chunks commit, if it has any. */
  default Optional<CommitKind> commit() {
    return Optional.empty();
  }

  /** The profile of the machine that it runs on, if it needs one. */
  default Optional<Hardware> hardware() {
    return Optional.empty();
  }
}
