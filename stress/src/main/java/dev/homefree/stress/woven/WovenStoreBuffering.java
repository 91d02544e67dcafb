package dev.homefree.stress.woven;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Of two passages through one lock, the later sees what came before the earlier. */
@JCStressTest
@Outcome(
    id = {"0, 1", "1, 0", "1, 1"},
    expect = ACCEPTABLE,
    desc = "One passage came first.")
@Outcome(expect = FORBIDDEN, desc = "Each load passed its own thread's store.")
@State
public class WovenStoreBuffering {
  private static final Object LOCK = new Object();

  private int x;
  private int y;

  @Actor
  public void first(II_Result result) {
    int seen;
    x = 1;
    synchronized (LOCK) {
      seen = y;
    }
    result.r1 = seen;
  }

  @Actor
  public void second(II_Result result) {
    int seen;
    y = 1;
    synchronized (LOCK) {
      seen = x;
    }
    result.r2 = seen;
  }
}
