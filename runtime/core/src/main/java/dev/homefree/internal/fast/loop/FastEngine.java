package dev.homefree.internal.fast.loop;

import dev.homefree.internal.base.loop.Engine;
import dev.homefree.internal.base.loop.EpochTx;
import dev.homefree.internal.base.loop.Host;
import dev.homefree.internal.base.loop.Mechanisms;
import dev.homefree.internal.base.loop.RealThreads;
import dev.homefree.internal.base.loop.Worker;
import dev.homefree.internal.base.section.ThreadState;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Loops with no cache model. An epoch stands if the values it read are still there in its turn. */
public final class FastEngine extends Engine {
  /** None of the others pays on real threads; docs/performance.md has the figures. */
  public static final Mechanisms USUAL_MECHANISMS =
      new Mechanisms(Mechanisms.BETWEEN_STEPS, false, false, 0);

  @Override
  protected Host newHost(int helpers, @Nullable Executor executor) {
    return new RealThreads(helpers, executor != null ? executor : ForkJoinPool.commonPool());
  }

  @Override
  protected EpochTx newHandle(ThreadState state, Worker worker) {
    return new FastEpochTx(state, worker);
  }

  @Override
  protected boolean detachesEpochs() {
    return true;
  }

  @Override
  protected boolean checksValues() {
    return true;
  }
}
