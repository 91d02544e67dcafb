package dev.homefree.bench.workload;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.VerificationException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/** The data of one loop, and the loop in two forms that must leave the same data behind. */
public interface LoopJob {
  /** The limit that lets a loop run to its own end. */
  int WHOLE = Integer.MAX_VALUE;

  /** Puts the data back as it was before the loop. */
  void reset();

  /** Runs at most {@code limit} iterations on plain arrays, and returns how many ran. */
  long runPlain(int limit);

  /** Runs at most {@code limit} iterations on {@code loop}, and returns how many ran. */
  long runOn(SpeculativeLoop loop, int limit);

  /** Everything that the loop writes, by name. */
  Map<String, long[]> memory();

  /** The workload's own answers. */
  Map<String, Object> result();

  /**
   * Checks what must hold of any answer, the plain loop's too.
   *
   * @throws VerificationException if it does not
   */
  default void checkInvariants() {}

  /**
   * Checks the invariants, and every word against {@code reference}.
   *
   * @throws VerificationException at the first difference
   */
  default void verifyAgainst(LoopJob reference) {
    Map<String, long[]> expected = reference.memory();
    memory()
        .forEach((name, words) -> compare(name, words, Objects.requireNonNull(expected.get(name))));
    checkInvariants();
  }

  private static void compare(String name, long[] actual, long[] expected) {
    if (actual.length != expected.length) {
      throw new VerificationException(
          "%s has %s words, but the sequential loop leaves %s",
          name, actual.length, expected.length);
    }
    int index = Arrays.mismatch(actual, expected);
    if (index >= 0) {
      throw new VerificationException(
          "%s[%s] is %s, but the sequential loop leaves %s",
          name, index, actual[index], expected[index]);
    }
  }
}
