package dev.homefree.agent.locks;

import java.io.Serializable;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.BooleanSupplier;

/** A JDK condition whose lock's version word is free for as long as a wait lasts. */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
final class VersionedCondition implements Condition, Serializable {
  private final Condition condition;
  private final transient BooleanSupplier isHeld;
  private final transient Runnable releaseWord;
  private final transient Runnable holdWord;

  VersionedCondition(
      Condition condition, BooleanSupplier isHeld, Runnable releaseWord, Runnable holdWord) {
    this.condition = condition;
    this.isHeld = isHeld;
    this.releaseWord = releaseWord;
    this.holdWord = holdWord;
  }

  static Condition unwrap(Condition given) {
    return given instanceof VersionedCondition versioned ? versioned.condition : given;
  }

  @Override
  public void await() throws InterruptedException {
    interruptibly(
        () -> {
          condition.await();
          return true;
        });
  }

  @Override
  public void awaitUninterruptibly() {
    released(
        () -> {
          condition.awaitUninterruptibly();
          return true;
        });
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    return interruptibly(() -> condition.awaitNanos(nanos));
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return interruptibly(() -> condition.await(time, unit));
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return interruptibly(() -> condition.awaitUntil(deadline));
  }

  @Override
  public void signal() {
    condition.signal();
  }

  @Override
  public void signalAll() {
    condition.signalAll();
  }

  /** A wait that throws at once keeps the lock, and so must not show readers its holder's work. */
  private <T> T interruptibly(Wait<T, InterruptedException> wait) throws InterruptedException {
    return Thread.currentThread().isInterrupted() ? wait.await() : released(wait);
  }

  private <T, X extends Exception> T released(Wait<T, X> wait) throws X {
    if (!isHeld.getAsBoolean()) {
      // For the JDK's own exception.
      return wait.await();
    }
    releaseWord.run();
    try {
      return wait.await();
    } finally {
      holdWord.run();
    }
  }

  private Object writeReplace() {
    return condition;
  }

  private interface Wait<T, X extends Exception> {
    T await() throws X;
  }
}
