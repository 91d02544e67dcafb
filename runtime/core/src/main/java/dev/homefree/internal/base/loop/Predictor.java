package dev.homefree.internal.base.loop;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Guesses what a location will hold when an epoch starts. A stride and a context predictor compete
 * through two-bit counters, and only one at full confidence is used. Immutable.
 */
record Predictor(
    long epoch,
    long value,
    long stride,
    Map<Long, Long> successors,
    int strideConfidence,
    int contextConfidence) {
  private static final int FULL = 3;
  private static final int MAX_CONTEXTS = 16;

  static final Predictor UNTRAINED = new Predictor(Long.MIN_VALUE, 0, 0, Map.of(), 0, 0);

  /** Learns what the location held as the next epoch began. */
  Predictor learn(long nextEpoch, long actual) {
    if (nextEpoch != epoch + 1) {
      return new Predictor(nextEpoch, actual, 0, Map.of(), 0, 0);
    }
    Map<Long, Long> known =
        successors.size() < MAX_CONTEXTS ? new HashMap<>(successors) : new HashMap<>();
    known.put(value, actual);
    return new Predictor(
        nextEpoch,
        actual,
        actual - value,
        known,
        count(strideConfidence, actual == value + stride),
        count(contextConfidence, Objects.equals(successors.get(value), actual)));
  }

  private static int count(int confidence, boolean right) {
    return right ? Math.min(FULL, confidence + 1) : Math.max(0, confidence - 1);
  }

  boolean isConfident() {
    return strideConfidence == FULL || contextConfidence == FULL;
  }

  long predict(long forEpoch) {
    if (strideConfidence == FULL) {
      return value + stride * (forEpoch - epoch);
    }
    long guess = value;
    for (long step = epoch; step < forEpoch; step++) {
      guess = successors.getOrDefault(guess, guess);
    }
    return guess;
  }
}
