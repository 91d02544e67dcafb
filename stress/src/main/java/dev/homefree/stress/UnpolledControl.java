package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/**
 * {@link ConsistentView} with the reader's polls taken out. The torn outcome must appear, or this
 * machine and these settings could not have caught a missing poll either.
 */
@JCStressTest
@Outcome(id = "false, .*", expect = ACCEPTABLE, desc = "The race was missed.")
@Outcome(id = "true, .*", expect = ACCEPTABLE_INTERESTING, desc = "Caught: half of a commit.")
@State
public class UnpolledControl {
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
    subject.lock().run(tx -> torn |= Race.linger(x.get(tx)) != y.get(Tx.plain()));
    result.r1 = torn;
    result.r2 = subject.name();
  }
}
