package dev.homefree.bench.cli;

/** What the process returns. */
final class ExitStatus {
  static final int OK = 0;
  static final int VERIFICATION_FAILED = 1;
  static final int BAD_USAGE = 2;

  private ExitStatus() {}
}
