package dev.homefree.stress.woven;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * More locks than the agent's table holds, used in turn. With {@code warmup=0} each is let go, and
 * given a new word, while the two actors are at it.
 */
@JCStressTest
@Outcome(id = "0", expect = ACCEPTABLE, desc = "The reader saw no write in progress.")
@Outcome(expect = FORBIDDEN, desc = "An attempt outlived its lock's word.")
@State
public class TurningCold {
  private static final List<Pair> PAIRS = Stream.generate(Pair::new).limit(24).toList();

  /** States are made one after another, and so take the locks in turn. */
  private static final AtomicInteger MADE = new AtomicInteger();

  private final Pair pair = PAIRS.get(Math.floorMod(MADE.getAndIncrement() / 8, PAIRS.size()));

  @Actor
  public void writer() {
    pair.increment();
  }

  @Actor
  public void reader(I_Result result) {
    result.r1 = pair.difference();
  }
}
