package dev.homefree.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.homefree.TxLong;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A section retries while a section, or a plain holder, writes what it read. */
@JCStressTest
@Outcome(id = "woken, .*", expect = ACCEPTABLE, desc = "It saw the write, or the writer saw it.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up was lost, and it slept until its time-out.")
@State
public class Waking {
  /** Far longer than the writer can be kept from running. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Subject subject = Subject.next();
  private final TxLong ready = new TxLong(0);
  private final boolean byHolder = ThreadLocalRandom.current().nextBoolean();

  @Actor
  public void sleeper(LL_Result result) {
    long start = System.nanoTime();
    subject
        .lock()
        .runAtomically(
            tx -> {
              if (ready.get(tx) == 0) {
                tx.retryFor(PATIENCE);
              }
            });
    result.r1 = System.nanoTime() - start < PATIENCE.toNanos() ? "woken" : "lost";
    result.r2 = subject.name();
  }

  @Actor
  public void writer() {
    // Otherwise it would soon be far ahead of the sleeper.
    Race.linger(Race.linger(0));
    if (!byHolder) {
      subject.lock().run(tx -> ready.set(tx, 1));
      return;
    }
    subject.lock().lock();
    try {
      ready.set(subject.holderTx().get(), 1);
    } finally {
      subject.lock().unlock();
    }
  }
}
