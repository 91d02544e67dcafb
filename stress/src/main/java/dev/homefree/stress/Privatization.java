package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

/** One thread unlinks a node and then uses it plainly, while another would update it if linked. */
@JCStressTest
@Outcome(id = "0, 100, false, .*", expect = ACCEPTABLE, desc = "Unlinked first.")
@Outcome(id = "1, 100, false, .*", expect = ACCEPTABLE, desc = "Updated first.")
@Outcome(expect = FORBIDDEN, desc = "A write arrived late, or a section saw the private value.")
@State
public class Privatization {
  private static final long PRIVATE = 100;

  private final Subject subject = Subject.next();
  private final TxLong linked = new TxLong(1);
  private final TxLong node = new TxLong(0);
  private boolean sawPrivateValue;

  @Actor
  public void unlinker(LLLL_Result result) {
    subject.lock().run(tx -> linked.set(tx, 0));
    result.r1 = node.get(Tx.plain());
    node.set(Tx.plain(), PRIVATE);
  }

  @Actor
  public void updater() {
    subject
        .lock()
        .run(
            tx -> {
              if (Race.linger(linked.get(tx)) == 1) {
                sawPrivateValue |= node.get(tx) == PRIVATE;
                node.set(tx, 1);
              }
            });
  }

  @Arbiter
  public void afterwards(LLLL_Result result) {
    result.r2 = node.get(Tx.plain());
    result.r3 = sawPrivateValue;
    result.r4 = subject.name();
  }
}
