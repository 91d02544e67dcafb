package dev.homefree.agent.locks;

import dev.homefree.agent.setup.Installation;
import dev.homefree.internal.fast.WovenMutex;
import dev.homefree.internal.memory.VersionWord;
import dev.homefree.internal.section.LockCore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ReentrantLock} that also keeps a version word odd while it is held, whoever holds it.
 * All else is the JDK's own behaviour.
 *
 * <p>Eliding a lock that nobody contends for only costs time, and twenty times the lock's memory.
 * So a lock gets its word and engine only once woven sections have found it held a number of times.
 */
public final class ElidingReentrantLock extends ReentrantLock implements Elidable {
  /** Guarded by the lock. */
  private transient @Nullable VersionWord word;

  /** Published by a holder after it has made the word odd, so no elider can miss that holder. */
  private transient volatile @Nullable LockCore core;

  /** Racy; a lost update only delays elision. */
  private transient int collisionsToGo = Installation.options().warmup();

  public ElidingReentrantLock() {
    this(false);
  }

  public ElidingReentrantLock(boolean fair) {
    super(fair);
    if (collisionsToGo == 0) {
      inflate(0);
    }
  }

  @Override
  public @Nullable LockCore core() {
    LockCore ready = core;
    if (ready == null && isLocked() && !isHeldByCurrentThread() && collisionsToGo > 0) {
      collisionsToGo--;
    }
    return ready;
  }

  @Override
  public boolean isReentry() {
    return isHeldByCurrentThread();
  }

  @Override
  public void lock() {
    super.lock();
    acquired();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    super.lockInterruptibly();
    acquired();
  }

  @Override
  public boolean tryLock() {
    return super.tryLock() && acquired();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return super.tryLock(time, unit) && acquired();
  }

  @Override
  public void unlock() {
    if (word != null && getHoldCount() == 1) {
      releaseWord();
    }
    super.unlock();
  }

  @Override
  public Condition newCondition() {
    return new VersionedCondition(
        super.newCondition(), this::isHeldByCurrentThread, this::releaseWord, this::holdWord);
  }

  @Override
  public boolean hasWaiters(Condition condition) {
    return super.hasWaiters(VersionedCondition.unwrap(condition));
  }

  @Override
  public int getWaitQueueLength(Condition condition) {
    return super.getWaitQueueLength(VersionedCondition.unwrap(condition));
  }

  private boolean acquired() {
    if ((word != null || collisionsToGo <= 0) && getHoldCount() == 1) {
      holdWord();
    }
    return true;
  }

  private void holdWord() {
    if (word != null) {
      word.holdExclusively();
    } else if (collisionsToGo <= 0) {
      inflate(1);
    }
  }

  private void releaseWord() {
    if (word != null) {
      word.releaseExclusively();
    }
  }

  private void inflate(long version) {
    VersionWord fresh = new VersionWord(version);
    LockCore engine = Engines.over(new WovenMutex(this, fresh, isFair(), this::getQueuedThreads));
    word = fresh;
    core = engine;
  }

  /** A stream must be readable without the agent. The JDK's lock is read back unlocked, too. */
  private Object writeReplace() {
    return new ReentrantLock(isFair());
  }
}
