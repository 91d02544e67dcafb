package dev.homefree.stress.woven;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A flag and a passage through the lock wait out any holder who has not seen the flag. */
@JCStressTest
@Outcome(
    id = {"false, .*", "true, false"},
    expect = ACCEPTABLE,
    desc = "The holder saw the flag, or was waited for.")
@Outcome(expect = FORBIDDEN, desc = "The closer missed the holder, and the holder the flag.")
@State
public class WovenBarrier {
  private static final Lock LOCK = new ReentrantLock();
  private static final int SPINS = 32;

  private volatile boolean closed;
  private volatile boolean freed;

  @Actor
  @SuppressWarnings("LockNotBeforeTry") // Nothing happens in between.
  public void closer() {
    closed = true;
    LOCK.lock();
    LOCK.unlock();
    freed = true;
  }

  /** Spinning needs the real lock. */
  @Actor
  public void holder(ZZ_Result result) {
    if (!LOCK.tryLock()) {
      return;
    }
    try {
      result.r1 = !closed;
      for (int i = 0; i < SPINS; i++) {
        Thread.onSpinWait();
      }
      result.r2 = freed;
    } finally {
      LOCK.unlock();
    }
  }
}
