package dev.homefree.agent.locks;

import dev.homefree.agent.setup.Installation;
import dev.homefree.internal.fast.FastLock;
import dev.homefree.internal.fast.ReadCore;
import dev.homefree.internal.fast.WovenMutex;
import dev.homefree.internal.memory.VersionWord;
import dev.homefree.internal.section.LockCore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ReentrantReadWriteLock} whose write lock keeps a version word odd while it is held, from
 * the time when read sections have found the lock contended.
 *
 * <p>Only read sections are elided. Programs do write under a read lock, to striped counters for
 * one, and take the write lock to see those at rest; an elided writer would not notice such a
 * reader.
 */
public final class ElidingReadWriteLock extends ReentrantReadWriteLock {
  private final transient VersionWord word = new VersionWord(0);
  private final transient Writing writing = new Writing();
  private final transient Reading reading = new Reading();
  private final transient ReadCore readCore;

  /** As in {@link ElidingReentrantLock}. Racy; a lost update only delays elision. */
  private transient int collisionsToGo = Installation.options().warmup();

  /**
   * Whether writers move the word, which costs each a cache miss. It is set under the read lock, so
   * it never changes during a write hold; volatile for eliders, who take no lock.
   */
  private transient volatile boolean eliding = collisionsToGo == 0;

  public ElidingReadWriteLock() {
    this(false);
  }

  public ElidingReadWriteLock(boolean fair) {
    super(fair);
    FastLock writeCore = Engines.over(new WovenMutex(writing, word, fair, this::getQueuedThreads));
    readCore = new ReadCore(this, reading, writeCore);
  }

  @Override
  public WriteLock writeLock() {
    return writing;
  }

  @Override
  public ReadLock readLock() {
    return reading;
  }

  @Override
  public boolean hasWaiters(Condition condition) {
    return super.hasWaiters(VersionedCondition.unwrap(condition));
  }

  @Override
  public int getWaitQueueLength(Condition condition) {
    return super.getWaitQueueLength(VersionedCondition.unwrap(condition));
  }

  private @Nullable LockCore coreOnceWarm() {
    if (eliding) {
      return readCore;
    }
    if (collisionsToGo > 0 && (getReadLockCount() > 0 || isWriteLocked())) {
      collisionsToGo--;
    }
    return null;
  }

  private void holdWord() {
    if (eliding) {
      word.holdExclusively();
    }
  }

  private void releaseWord() {
    if (eliding) {
      word.releaseExclusively();
    }
  }

  private Object writeReplace() {
    return new ReentrantReadWriteLock(isFair());
  }

  private final class Reading extends ReadLock implements Elidable {
    Reading() {
      super(ElidingReadWriteLock.this);
    }

    @Override
    public void lock() {
      super.lock();
      if (!eliding && collisionsToGo <= 0 && !isWriteLocked()) {
        eliding = true;
      }
    }

    @Override
    public @Nullable LockCore core() {
      return coreOnceWarm();
    }

    /** A reader that holds the read lock already may elide: no writer can disturb it. */
    @Override
    public boolean isReentry() {
      return VersionWord.isHeld(word.get()) && isWriteLockedByCurrentThread();
    }

    private Object writeReplace() {
      return ElidingReadWriteLock.super.readLock();
    }
  }

  private final class Writing extends WriteLock {
    Writing() {
      super(ElidingReadWriteLock.this);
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
      if (eliding && getHoldCount() == 1) {
        releaseWord();
      }
      super.unlock();
    }

    @Override
    public Condition newCondition() {
      return new VersionedCondition(
          super.newCondition(),
          this::isHeldByCurrentThread,
          ElidingReadWriteLock.this::releaseWord,
          ElidingReadWriteLock.this::holdWord);
    }

    private boolean acquired() {
      if (eliding && getHoldCount() == 1) {
        holdWord();
      }
      return true;
    }

    private Object writeReplace() {
      return ElidingReadWriteLock.super.writeLock();
    }
  }
}
