package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.TxLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Records what every attempt sees, the discarded ones too. */
@JCStressTest
@Outcome(id = "false, .*", expect = ACCEPTABLE, desc = "Every attempt saw both writes or neither.")
@Outcome(expect = FORBIDDEN, desc = "An attempt saw half of a commit.")
@State
public class ConsistentView {
  private final Subject subject = Subject.next();
  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);
  private boolean torn;

  @Actor
  public void writer() {
    subject
        .lock()
        .run(
            tx -> {
              x.set(tx, 1);
              y.set(tx, 1);
            });
  }

  @Actor
  public void reader(LL_Result result) {
    subject.lock().run(tx -> torn |= Race.linger(x.get(tx)) != y.get(tx));
    result.r1 = torn;
    result.r2 = subject.name();
  }
}
