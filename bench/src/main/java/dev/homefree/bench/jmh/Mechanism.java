package dev.homefree.bench.jmh;

import dev.homefree.SpeculativeLoop;
import dev.homefree.internal.Facades;
import dev.homefree.internal.base.loop.LoopSettings;
import dev.homefree.internal.base.loop.Mechanisms;
import dev.homefree.internal.fast.loop.FastEngine;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import java.util.concurrent.ForkJoinPool;

/** The loops that {@link MechanismSuite} compares, all on two real threads. */
enum Mechanism {
  NONE,
  SUB_THREADS,
  SYNCHRONIZATION,
  COHERENCE,
  SILENT_STORES,
  /** The table, whose loads get uncommitted stores. */
  FORWARDING;

  private static final int THREADS = 2;
  private static final int CHECKPOINTS = 8;

  /** Steffan's 16 for each thread. */
  private static final int RESET_EPOCHS = 16 * THREADS;

  boolean needsMachine() {
    return this == COHERENCE || this == SILENT_STORES || this == FORWARDING;
  }

  SpeculativeLoop newLoop() {
    return switch (this) {
      case NONE -> fast(1, false);
      case SUB_THREADS -> fast(CHECKPOINTS, false);
      case SYNCHRONIZATION -> fast(1, true);
      case COHERENCE -> onMachine().build();
      case SILENT_STORES -> onMachine().silentStores(true).build();
      case FORWARDING -> onMachine().detector(LoopBuilder.Detector.TABLE).build();
    };
  }

  private static SpeculativeLoop fast(int subThreads, boolean synchronizes) {
    var settings = new LoopSettings();
    settings.threads(THREADS, LoopSettings.MAX_THREADS);
    return Facades.loopOver(
        settings.newLoopOn(
            new FastEngine(), new Mechanisms(subThreads, false, synchronizes, RESET_EPOCHS)));
  }

  private static LoopBuilder onMachine() {
    return Machine.builder()
        .build()
        .loopBuilder()
        .threads(THREADS)
        .executor(ForkJoinPool.commonPool());
  }
}
