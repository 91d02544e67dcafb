package dev.homefree.bench.cli;

import java.io.PrintWriter;

/**
 * Where the commands print.
 *
 * @param terminal whether {@code err} is a terminal, and so should show progress
 * @param piped whether {@code out} is a pipe, whose reader may stop early
 */
record Console(PrintWriter out, PrintWriter err, boolean terminal, boolean piped) {
  Console(PrintWriter out, PrintWriter err, boolean terminal) {
    this(out, err, terminal, false);
  }

  /** Prints one line on standard error, whatever the user's text in it holds. */
  void complain(String message) {
    err.println("homefree: " + message.replaceAll("\\p{Cntrl}+", " "));
  }
}
