package dev.homefree.bench;

/** A bad option or file. The message is the one line that the user sees. */
public final class UsageException extends RuntimeException {
  public UsageException(String message) {
    super(message);
  }

  /** Returns {@code value}, or refuses it in the name of {@code option}. */
  public static int checkRange(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new UsageException(option + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }
}
