package dev.homefree.agent.weave;

import org.jspecify.annotations.Nullable;

/**
 * Where a section starts.
 *
 * @param owner the class's internal name
 * @param ordinal the instruction's number in the method as it is analysed
 * @param line zero if unknown
 */
public record Place(
    String owner, String method, String descriptor, int ordinal, @Nullable String file, int line) {

  /** In the form of a stack trace's line. */
  public String describe() {
    return new StackTraceElement(owner.replace('/', '.'), method, file, line == 0 ? -1 : line)
        .toString();
  }
}
