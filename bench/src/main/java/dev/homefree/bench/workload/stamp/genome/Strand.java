package dev.homefree.bench.workload.stamp.genome;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A run of nucleotides. It shows and compares only its letters, never where they lie. */
final class Strand {
  private final byte[] letters;
  private final int from;
  private final int to;
  private final int hash;

  Strand(byte[] letters, int from, int to) {
    this.letters = letters;
    this.from = from;
    this.to = to;
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum = 31 * sum + letters[i];
    }
    this.hash = sum;
  }

  Strand prefix(int length) {
    return new Strand(letters, from, from + length);
  }

  Strand suffix(int length) {
    return new Strand(letters, to - length, to);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Strand that
        && hash == that.hash
        && Arrays.equals(letters, from, to, that.letters, that.from, that.to);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return new String(letters, from, to - from, US_ASCII);
  }
}
