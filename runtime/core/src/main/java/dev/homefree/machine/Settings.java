package dev.homefree.machine;

/** The range checks of this package's builders. */
final class Settings {
  private Settings() {}

  static int inRange(String setting, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(setting + " must be " + min + " to " + max + ": " + value);
    }
    return value;
  }

  static int powerOfTwo(String setting, int value, int min, int max) {
    if (Integer.bitCount(inRange(setting, value, min, max)) != 1) {
      throw new IllegalArgumentException(setting + " must be a power of two: " + value);
    }
    return value;
  }

  static double probability(String setting, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new IllegalArgumentException(setting + " must be 0 to 1: " + value);
    }
    return value;
  }
}
