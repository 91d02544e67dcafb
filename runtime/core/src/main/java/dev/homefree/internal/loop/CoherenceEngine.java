package dev.homefree.internal.loop;

import dev.homefree.internal.machine.Board;
import dev.homefree.internal.machine.EpochCache;
import dev.homefree.internal.section.ThreadState;

/** Loops on a machine, as in Steffan's thesis: an epoch lives in its core's cache. */
public final class CoherenceEngine extends MachineEngine {
  private final EpochCache.Options options;

  public CoherenceEngine(Board board, EpochCache.Options options) {
    super(board);
    this.options = options;
  }

  @Override
  EpochTx newHandle(ThreadState state, Worker worker) {
    return new CoherenceEpochTx(state, worker, new EpochCache(board, options), options);
  }

  @Override
  boolean detachesEpochs() {
    return false;
  }

  @Override
  boolean squashesSuccessors() {
    return true;
  }
}
