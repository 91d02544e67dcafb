package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

@JCStressTest
@Outcome(id = "false, 2, 2, .*", expect = ACCEPTABLE, desc = "They excluded each other.")
@Outcome(expect = FORBIDDEN, desc = "One saw the other half done, or lost its update.")
@State
public class ElidedAgainstHolder {
  private final Subject subject = Subject.next();
  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);

  /** Only ever set, so the race on it is harmless. */
  private boolean torn;

  @Actor
  public void holder() {
    Lock lock = subject.lock();
    lock.lock();
    try {
      incrementBoth(subject.holderTx().get());
    } finally {
      lock.unlock();
    }
  }

  @Actor
  public void elider() {
    subject.lock().run(this::incrementBoth);
  }

  @Arbiter
  public void afterwards(LLLL_Result result) {
    result.r1 = torn;
    result.r2 = x.get(Tx.plain());
    result.r3 = y.get(Tx.plain());
    result.r4 = subject.name();
  }

  private void incrementBoth(Tx tx) {
    long first = Race.linger(x.get(tx));
    long second = y.get(tx);
    if (first != second) {
      torn = true;
    }
    x.set(tx, first + 1);
    y.set(tx, Race.linger(second + 1));
  }
}
