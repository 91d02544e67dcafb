package dev.homefree.internal.loop;

import dev.homefree.internal.machine.Board;
import dev.homefree.internal.machine.EpochCache;
import dev.homefree.internal.machine.Timing;
import dev.homefree.internal.section.ThreadState;
import dev.homefree.machine.Cost;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Loops on a machine, where an epoch lives in its core's cache. */
public final class MachineEngine extends Engine {
  private final Board board;
  private final EpochCache.Options options;
  private final boolean suspendsOnOverflow;

  public MachineEngine(Board board, EpochCache.Options options, boolean suspendsOnOverflow) {
    this.board = board;
    this.options = options;
    this.suspendsOnOverflow = suspendsOnOverflow;
  }

  @Override
  Host newHost(int helpers, @Nullable Executor executor) {
    Timing timing = board.timing;
    if (timing != null) {
      return new SimulatedThreads(helpers, timing.scheduler, board.profile.cycles(Cost.TRANSFER));
    }
    return new RealThreads(helpers, executor != null ? executor : MachineEngine::startThread);
  }

  private static void startThread(Runnable task) {
    Thread thread = new Thread(task, "homefree-epochs");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  EpochTx newHandle(ThreadState state, Worker worker) {
    return new MachineEpochTx(state, worker, new EpochCache(board, options), suspendsOnOverflow);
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
