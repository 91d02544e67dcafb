package dev.homefree.machine;

import dev.homefree.SpeculativeLoop;
import dev.homefree.internal.elision.Facades;
import dev.homefree.internal.loop.LoopSettings;
import dev.homefree.internal.loop.MachineEngine;
import dev.homefree.internal.machine.Board;
import dev.homefree.internal.machine.EpochCache;
import java.util.concurrent.Executor;

/**
 * The settings of a {@link SpeculativeLoop} that runs on a machine, with the coherence scheme of
 * Steffan's thesis. It always speculates, and tracks loads by the line.
 */
public final class LoopBuilder {
  private static final int THESIS_PROCESSORS = 4;
  private static final int MAX_OWNERSHIP_LINES = 1 << 20;

  private final Board board;
  private final LoopSettings settings = new LoopSettings();
  private boolean multipleWriters = true;
  private boolean suspendOnOverflow = true;
  private int ownershipBufferLines = 32;

  LoopBuilder(Board board) {
    this.board = board;
    threads(Math.min(THESIS_PROCESSORS, board.cores()));
    epochSize(1);
  }

  /** Sets how many epochs run at once, up to the machine's cores; four by default. */
  public LoopBuilder threads(int value) {
    settings.threads(value, board.cores());
    return this;
  }

  /**
   * Sets where the threads besides the caller come from. By default each run starts its own, as on
   * a simulated clock it always does.
   */
  public LoopBuilder executor(Executor value) {
    settings.executor(value);
    return this;
  }

  /** Sets the iterations per epoch; one by default. */
  public LoopBuilder epochSize(int value) {
    settings.epochSize(value);
    return this;
  }

  /**
   * Sets whether epochs that write one line are merged by word, as by default, or the later
   * squashed.
   */
  public LoopBuilder multipleWriters(boolean value) {
    multipleWriters = value;
    return this;
  }

  /**
   * Sets whether an epoch that outgrows its cache waits until homefree, as by default, or is
   * squashed.
   */
  public LoopBuilder suspendOnOverflow(boolean value) {
    suspendOnOverflow = value;
    return this;
  }

  /**
   * Sets how many lines an epoch may have both modified and shared; 32 by default. More squash it.
   */
  public LoopBuilder ownershipBufferLines(int value) {
    ownershipBufferLines = Settings.inRange("ownershipBufferLines", value, 1, MAX_OWNERSHIP_LINES);
    return this;
  }

  public SpeculativeLoop build() {
    EpochCache.Options options = new EpochCache.Options(multipleWriters, ownershipBufferLines);
    return Facades.loopOver(
        settings.newLoopOn(new MachineEngine(board, options, suspendOnOverflow)));
  }
}
