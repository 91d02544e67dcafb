package dev.homefree.stress.woven;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

@JCStressTest
@Outcome(
    id = {"0, 1", "1, 0"},
    expect = ACCEPTABLE,
    desc = "One increment saw the other.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost.")
@State
public class WovenAtomicity {
  private static final Object LOCK = new Object();

  private int count;

  @Actor
  public void first(II_Result result) {
    result.r1 = getAndIncrement();
  }

  @Actor
  public void second(II_Result result) {
    result.r2 = getAndIncrement();
  }

  private int getAndIncrement() {
    synchronized (LOCK) {
      return count++;
    }
  }
}
