package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.TxLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Outcome(
    id = {"0, 1, .*", "1, 0, .*"},
    expect = ACCEPTABLE,
    desc = "One section came first.")
@Outcome(expect = FORBIDDEN, desc = "Each missed the other's write.")
@State
public class WriteSkew {
  private final Subject subject = Subject.next();
  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);

  @Actor
  public void first(LLL_Result result) {
    result.r1 = readThenRaise(x, y);
    result.r3 = subject.name();
  }

  @Actor
  public void second(LLL_Result result) {
    result.r2 = readThenRaise(y, x);
  }

  private long readThenRaise(TxLong theirs, TxLong mine) {
    return subject
        .lock()
        .call(
            tx -> {
              long seen = Race.linger(theirs.get(tx));
              mine.set(tx, 1);
              return seen;
            });
  }
}
