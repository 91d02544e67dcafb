package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.machine.Machine;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** The homefree token orders tracked stores and plain effects, and is never dropped or doubled. */
@JCStressTest
@Outcome(id = "1234, 1234, speculated", expect = ACCEPTABLE, desc = "In order, on two threads.")
@Outcome(id = "1234, 1234, alone", expect = ACCEPTABLE, desc = "In order; the helper came late.")
@Outcome(expect = FORBIDDEN, desc = "An epoch was lost, repeated or reordered.")
@State
public class TokenPassing {
  private static final Machine MACHINE = Machine.builder().build();
  private static final AtomicInteger INSTANCES = new AtomicInteger();

  private final TxLong tracked = new TxLong(0);
  private final SpeculativeLoop loop =
      INSTANCES.incrementAndGet() % 2 == 0
          ? SpeculativeLoop.builder().threads(2).epochSize(1).executor(this::offer).build()
          : MACHINE.loopBuilder().threads(2).executor(this::offer).build();
  private long plain;

  /** Hands the helper's task to the second actor. */
  private volatile @Nullable Runnable task;

  private void offer(Runnable helper) {
    task = helper;
  }

  @Actor
  public void caller(LLL_Result result) {
    loop.forRange(
        1,
        5,
        (epoch, i) -> {
          tracked.set(epoch, 10 * Race.linger(tracked.get(epoch)) + i);
          epoch.afterCommit(() -> plain = 10 * plain + i);
        });
    result.r1 = tracked.get(Tx.plain());
    result.r2 = plain;
    result.r3 =
        loop.statistics().speculative() + loop.statistics().discarded() > 0
            ? "speculated"
            : "alone";
  }

  @Actor
  public void helper() {
    Runnable offered = task;
    while (offered == null) {
      Thread.onSpinWait();
      offered = task;
    }
    offered.run();
  }
}
