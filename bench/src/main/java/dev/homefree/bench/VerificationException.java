package dev.homefree.bench;

/** A workload's result is wrong. The message says which rule it breaks, and where. */
public final class VerificationException extends RuntimeException {
  public VerificationException(String message) {
    super(message);
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  public VerificationException(String format, Object... arguments) {
    super(format.formatted(arguments));
  }
}
