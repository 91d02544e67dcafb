package dev.homefree.testing;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A one-shot latch that can be awaited inside a lambda, and fails instead of hanging. */
public final class Signal {
  private final CountDownLatch latch = new CountDownLatch(1);

  public void give() {
    latch.countDown();
  }

  public void await() {
    try {
      if (!latch.await(30, TimeUnit.SECONDS)) {
        throw new AssertionError("the signal never came");
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
