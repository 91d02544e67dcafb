package dev.homefree.bench.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A line on the terminal that counts the seconds of a step, and is erased when the step ends. */
final class Progress {
  private static final String ERASE_LINE = "\r\033[K";

  /** A line that wraps cannot be erased. */
  private static final int MAX_LABEL_CHARS = 70;

  private static final int BAR_CHARS = 28;

  private final Thread ticker;

  private Progress(Thread ticker) {
    this.ticker = ticker;
  }

  /** Shows nothing unless the console is a terminal. */
  static Progress show(Console console, String label) {
    String shown = label.substring(0, Math.min(label.length(), MAX_LABEL_CHARS));
    return show(console, () -> shown);
  }

  /** The label is asked for every second, on another thread, and must fit on a line. */
  static Progress show(Console console, Supplier<String> label) {
    var ticker = new Thread(() -> tick(console.err(), label), "progress");
    ticker.setDaemon(true);
    if (console.terminal()) {
      ticker.start();
    }
    return new Progress(ticker);
  }

  static String bar(int done, int total) {
    int filled = BAR_CHARS * done / total;
    return "[" + "#".repeat(filled) + "-".repeat(BAR_CHARS - filled) + "]";
  }

  void erase() throws InterruptedException {
    ticker.interrupt();
    ticker.join();
  }

  private static void tick(PrintWriter terminal, Supplier<String> label) {
    try {
      for (int seconds = 0; ; seconds++) {
        terminal.append(ERASE_LINE + label.get() + "  " + seconds + " s").flush();
        TimeUnit.SECONDS.sleep(1);
      }
    } catch (InterruptedException erased) {
      terminal.append(ERASE_LINE).flush();
    }
  }
}
