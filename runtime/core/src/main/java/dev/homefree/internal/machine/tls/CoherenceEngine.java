package dev.homefree.internal.machine.tls;

import dev.homefree.internal.base.loop.EpochTx;
import dev.homefree.internal.base.loop.Worker;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.EpochCache;

/** Loops on a machine, as in Steffan's thesis: an epoch lives in its core's cache. */
public final class CoherenceEngine extends MachineEngine {
  private final EpochCache.Options options;

  public CoherenceEngine(Board board, EpochCache.Options options) {
    super(board);
    this.options = options;
  }

  @Override
  protected EpochTx newHandle(ThreadState state, Worker worker) {
    return new CoherenceEpochTx(state, worker, new EpochCache(board, options), options);
  }

  @Override
  protected boolean detachesEpochs() {
    return false;
  }

  @Override
  protected boolean squashesSuccessors() {
    return true;
  }
}
