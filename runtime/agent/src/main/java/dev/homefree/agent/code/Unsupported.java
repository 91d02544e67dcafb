package dev.homefree.agent.code;

/**
 * Says why some code cannot be made speculative. The message follows the code's name in reports.
 */
public final class Unsupported extends Exception {
  public Unsupported(String reason) {
    super(reason, null, false, false);
  }
}
