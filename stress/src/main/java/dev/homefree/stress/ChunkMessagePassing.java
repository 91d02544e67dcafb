package dev.homefree.stress;

import static dev.homefree.stress.ChunkSubject.load;
import static dev.homefree.stress.ChunkSubject.raise;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.TxLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** One thread's chunks become visible in order. The outcome's digits are the flag and the data. */
@JCStressTest
@Outcome(
    id = {"0, .*", "1, .*", "11, .*"},
    expect = ACCEPTABLE,
    desc = "Some interleaving gives this.")
@Outcome(expect = FORBIDDEN, desc = "The flag came without the data.")
@State
public class ChunkMessagePassing {
  private final ChunkSubject subject = ChunkSubject.next();
  private final TxLong data = new TxLong(0);
  private final TxLong flag = new TxLong(0);

  @Actor
  public void sender() {
    subject.run(raise(data), raise(flag));
  }

  @Actor
  public void receiver(LL_Result result) {
    result.r1 = subject.run(load(flag), load(data));
    result.r2 = subject.name();
  }
}
