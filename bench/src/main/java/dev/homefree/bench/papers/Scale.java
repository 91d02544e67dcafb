package dev.homefree.bench.papers;

/** How large a reproduction is. */
public enum Scale {
  FULL,
  /** Runs the same code in moments, for tests. Its verdicts mean little. */
  SMALL;

  public <T> T pick(T full, T small) {
    return this == FULL ? full : small;
  }
}
