package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A volatile flag and an empty section wait out any holder who has not seen the flag. */
@JCStressTest
@Outcome(id = "false, .*", expect = ACCEPTABLE, desc = "The holder saw it, or was waited for.")
@Outcome(expect = FORBIDDEN, desc = "The closer missed the holder, and the holder the flag.")
@State
public class Barrier {
  private final Subject subject = Subject.next();
  private volatile boolean closed;
  private volatile boolean freed;

  @Actor
  public void closer() {
    closed = true;
    subject.lock().run(tx -> {});
    freed = true;
  }

  @Actor
  public void holder(LL_Result result) {
    subject.lock().lock();
    try {
      result.r1 = Race.linger(closed ? 1 : 0) == 0 && freed;
    } finally {
      subject.lock().unlock();
    }
    result.r2 = subject.name();
  }
}
