package dev.homefree.loop;

import dev.homefree.SpeculativeLoop;
import dev.homefree.machine.Machine;
import java.util.concurrent.Executor;

/** Where a test's loop runs. */
enum Engine {
  FAST,
  MACHINE;

  /** Gives every helper a thread at once, so that tests can hold some of them up. */
  static final Executor THREADS =
      task -> {
        Thread thread = new Thread(task, "helper");
        thread.setDaemon(true);
        thread.start();
      };

  SpeculativeLoop loop(int threads) {
    return loop(threads, 1, THREADS);
  }

  SpeculativeLoop loop(int threads, int epochSize, Executor executor) {
    return this == FAST
        ? SpeculativeLoop.builder().threads(threads).epochSize(epochSize).executor(executor).build()
        : Machine.builder()
            .build()
            .loopBuilder()
            .threads(threads)
            .epochSize(epochSize)
            .executor(executor)
            .build();
  }
}
