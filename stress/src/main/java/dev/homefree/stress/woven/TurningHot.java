package dev.homefree.stress.woven;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A new monitor every few milliseconds, which is given its word while a writer may be inside. */
@JCStressTest
@Outcome(id = "0", expect = ACCEPTABLE, desc = "The reader saw no write in progress.")
@Outcome(expect = FORBIDDEN, desc = "A holder from before there was a word was missed.")
@State
public class TurningHot {
  private static final long LIFE_NANOS = 30_000_000;

  /** Volatile only so that the reader follows; either pair will do. */
  private static volatile Pair current = new Pair();

  /** The writer's. */
  private static long bornAt = System.nanoTime();

  @Actor
  public void writer() {
    if (System.nanoTime() - bornAt > LIFE_NANOS) {
      bornAt = System.nanoTime();
      current = new Pair();
    }
    current.increment();
  }

  @Actor
  public void reader(I_Result result) {
    result.r1 = current.difference();
  }
}
