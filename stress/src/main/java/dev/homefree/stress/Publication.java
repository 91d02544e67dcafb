package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.TxRef;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Outcome(id = "-1, .*", expect = ACCEPTABLE, desc = "Not yet published.")
@Outcome(id = "42, .*", expect = ACCEPTABLE, desc = "Published, with its plain field.")
@Outcome(expect = FORBIDDEN, desc = "The reference arrived before the object's contents.")
@State
public class Publication {
  private final Subject subject = Subject.next();
  private final int[] box = {0};
  private final TxRef<int[]> shared = new TxRef<>(new int[] {-1});

  @Actor
  public void publisher() {
    box[0] = 42;
    subject.lock().run(tx -> shared.set(tx, box));
  }

  @Actor
  public void consumer(LL_Result result) {
    result.r1 = subject.lock().call(shared::get)[0];
    result.r2 = subject.name();
  }
}
