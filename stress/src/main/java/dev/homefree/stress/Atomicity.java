package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.Tx;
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
    desc = "One increment saw the other.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost.")
@State
public class Atomicity {
  private final Subject subject = Subject.next();
  private final TxLong counter = new TxLong(0);

  @Actor
  public void first(LLL_Result result) {
    result.r1 = subject.lock().call(this::getAndIncrement);
    result.r3 = subject.name();
  }

  @Actor
  public void second(LLL_Result result) {
    result.r2 = subject.lock().call(this::getAndIncrement);
  }

  private long getAndIncrement(Tx tx) {
    long seen = Race.linger(counter.get(tx));
    counter.set(tx, seen + 1);
    return seen;
  }
}
