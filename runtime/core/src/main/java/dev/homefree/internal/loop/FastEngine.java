package dev.homefree.internal.loop;

import dev.homefree.internal.section.ThreadState;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Loops with no cache model. An epoch stands if the values it read are still there in its turn. */
public final class FastEngine extends Engine {
  /** None of the others pays on real threads; docs/performance.md has the figures. */
  public static final Mechanisms USUAL_MECHANISMS =
      new Mechanisms(Mechanisms.BETWEEN_STEPS, false, false, 0);

  @Override
  Host newHost(int helpers, @Nullable Executor executor) {
    return new RealThreads(helpers, executor != null ? executor : ForkJoinPool.commonPool());
  }

  @Override
  EpochTx newHandle(ThreadState state, Worker worker) {
    return new FastEpochTx(state, worker);
  }

  @Override
  boolean detachesEpochs() {
    return true;
  }
}
