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
import org.openjdk.jcstress.infra.results.LLL_Result;

/** A chunk's load never passes an earlier chunk's store. */
@JCStressTest
@Outcome(
    id = {"0, 1, .*", "1, 0, .*", "1, 1, .*"},
    expect = ACCEPTABLE,
    desc = "Some interleaving gives this.")
@Outcome(expect = FORBIDDEN, desc = "Each missed the other's store.")
@State
public class ChunkStoreBuffering {
  private final ChunkSubject subject = ChunkSubject.next();
  private final TxLong x = new TxLong(0);
  private final TxLong y = new TxLong(0);

  @Actor
  public void first(LLL_Result result) {
    result.r1 = subject.run(raise(x), load(y));
    result.r3 = subject.name();
  }

  @Actor
  public void second(LLL_Result result) {
    result.r2 = subject.run(raise(y), load(x));
  }
}
