package dev.homefree.bench.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Readies this JVM to run simulations one at a time. */
final class Simulating {
  private static final int FIRST_FAST_JDK = 24;
  private static final int LONG_RUN_SECONDS = 10;

  private Simulating() {}

  @SuppressWarnings("FutureReturnValueIgnored") // A hint that fails is no loss.
  static void prepare(Console console) {
    // Virtual threads that take turns are several times faster if no second carrier keeps stealing
    // them.
    System.getProperties().putIfAbsent("jdk.virtualThreadScheduler.parallelism", "1");
    if (Runtime.version().feature() < FIRST_FAST_JDK) {
      CompletableFuture.runAsync(
          () ->
              console.complain(
                  "simulation is over ten times faster on JDK "
                      + FIRST_FAST_JDK
                      + " or later: install one, and unset JAVA_HOME or point it there"),
          CompletableFuture.delayedExecutor(LONG_RUN_SECONDS, TimeUnit.SECONDS));
    }
  }
}
