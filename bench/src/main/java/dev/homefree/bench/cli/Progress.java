package dev.homefree.bench.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;

/** A line on the terminal that counts the seconds of a step, and is erased when the step ends. */
final class Progress {
  private static final String ERASE_LINE = "\r\033[K";

  /** A line that wraps cannot be erased. */
  private static final int MAX_LABEL_CHARS = 70;

  private final Thread ticker;

  private Progress(Thread ticker) {
    this.ticker = ticker;
  }

  /** Shows nothing unless the console is a terminal. */
  static Progress show(Console console, String label) {
    String shown = label.substring(0, Math.min(label.length(), MAX_LABEL_CHARS));
    var ticker = new Thread(() -> tick(console.err(), shown), "progress");
    ticker.setDaemon(true);
    if (console.terminal()) {
      ticker.start();
    }
    return new Progress(ticker);
  }

  void erase() throws InterruptedException {
    ticker.interrupt();
    ticker.join();
  }

  private static void tick(PrintWriter terminal, String label) {
    try {
      for (int seconds = 0; ; seconds++) {
        terminal.append(ERASE_LINE + label + "  " + seconds + " s").flush();
        TimeUnit.SECONDS.sleep(1);
      }
    } catch (InterruptedException erased) {
      terminal.append(ERASE_LINE).flush();
    }
  }
}
