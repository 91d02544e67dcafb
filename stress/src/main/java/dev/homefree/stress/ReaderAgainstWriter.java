package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.ElidedReadWriteLock;
import dev.homefree.TxLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.Z_Result;

@JCStressTest
@Outcome(id = "false", expect = ACCEPTABLE, desc = "Every attempt saw both writes or neither.")
@Outcome(expect = FORBIDDEN, desc = "A read section saw half of a write section.")
@State
public class ReaderAgainstWriter {
  private static final ElidedReadWriteLock LOCK = new ElidedReadWriteLock();

  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);

  @Actor
  public void writer() {
    LOCK.writeLock()
        .run(
            tx -> {
              x.set(tx, 1);
              y.set(tx, 1);
            });
  }

  @Actor
  public void reader(Z_Result result) {
    LOCK.readLock().run(tx -> result.r1 |= Race.linger(x.get(tx)) != y.get(tx));
  }
}
