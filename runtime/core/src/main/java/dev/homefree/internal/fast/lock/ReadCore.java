package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The read side of a read-write lock. The write side is an ordinary {@link FastLock} wrapped round
 * the JDK's write lock; read sections poll its version word, and fall back to the JDK's read lock.
 */
public final class ReadCore extends LockCore {
  /** What a thread's section points at before its first real lock. */
  private static final ReadCore NONE = new ReadCore(false);

  private static final PerThread<ReadSection> SECTIONS =
      new PerThread<>(() -> new ReadSection(ThreadState.current(), NONE));

  private final ReentrantReadWriteLock real;
  private final FastLock writeSide;
  private final VersionWord word;
  private final Lock mutex;

  public ReadCore(boolean fair) {
    real = new ReentrantReadWriteLock(fair);
    writeSide = FastLock.writeSideOf(real, new WrappedMutex(new NoUpgradeWriteLock(real), fair));
    word = writeSide.word;
    mutex = real.readLock();
  }

  public FastLock writeSide() {
    return writeSide;
  }

  @Override
  public Section open() {
    return SECTIONS.get().openOn(this);
  }

  @Override
  public Lock mutex() {
    return mutex;
  }

  @Override
  public String describeScheme() {
    return "polling";
  }

  /** Drops one explicit read hold. All of a thread's read sections share one hold of their own. */
  public void unlockExplicit(ThreadState state) {
    if (real.getReadHoldCount() <= (isHeld(state) ? 1 : 0)) {
      throw new IllegalMonitorStateException(name() + " was not locked by this thread");
    }
    mutex.unlock();
  }

  @Override
  protected boolean join(Section enclosing) {
    return enclosing.lock() == this;
  }

  @Override
  protected SectionAccess newHolderAccess(ThreadState state) {
    return new ReadTx(state, this);
  }

  VersionWord word() {
    return word;
  }

  /** Takes the read lock if no writer has come since {@code version}. Never waits. */
  boolean tryLockAt(long version) {
    if (!mutex.tryLock()) {
      return false;
    }
    if (word.stillIs(version)) {
      return true;
    }
    mutex.unlock();
    return false;
  }

  /** Turns the JDK lock's silent self-deadlock into an error. */
  private static final class NoUpgradeWriteLock extends ReentrantReadWriteLock.WriteLock {
    private final ReentrantReadWriteLock real;

    NoUpgradeWriteLock(ReentrantReadWriteLock real) {
      super(real);
      this.real = real;
    }

    @Override
    public void lock() {
      refuseUpgrade();
      super.lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      refuseUpgrade();
      super.lockInterruptibly();
    }

    private void refuseUpgrade() {
      if (real.getReadHoldCount() > 0) {
        throw new IllegalStateException(
            "this thread holds the read lock, so it would wait for the write lock for ever");
      }
    }
  }
}
