package dev.homefree.internal.machine.tls;

import dev.homefree.internal.base.loop.Engine;
import dev.homefree.internal.base.loop.Host;
import dev.homefree.internal.base.loop.RealThreads;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.Timing;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What the engines on a machine share: where their threads come from. */
public abstract class MachineEngine extends Engine {
  final Board board;

  MachineEngine(Board board) {
    this.board = board;
  }

  @Override
  protected final Host newHost(int helpers, @Nullable Executor executor) {
    Timing timing = board.timing;
    if (timing != null) {
      return new SimulatedThreads(helpers, board, timing);
    }
    return new RealThreads(helpers, executor != null ? executor : MachineEngine::startThread);
  }

  private static void startThread(Runnable task) {
    Thread thread = new Thread(task, "homefree-epochs");
    thread.setDaemon(true);
    thread.start();
  }
}
