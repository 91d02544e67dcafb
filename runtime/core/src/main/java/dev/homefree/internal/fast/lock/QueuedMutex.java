package dev.homefree.internal.fast.lock;

/** The default real lock: the version word is the lock. */
public final class QueuedMutex extends SynchronizerMutex {
  /** Guarded by the lock. */
  private int explicitHolds;

  public QueuedMutex(boolean fair) {
    this(fair, 0);
  }

  /** Starts at an even version of the caller's choice, such as one about to wrap. */
  public QueuedMutex(boolean fair, long firstVersion) {
    super(fair, firstVersion);
  }

  @Override
  boolean tryLockAt(long version) {
    return !owesTurn() && tryOwn(version);
  }

  @Override
  public boolean tryLock() {
    long version = version();
    return !isHeld(version) && tryOwn(version);
  }

  @Override
  protected boolean tryRelease(long unused) {
    disown();
    return true;
  }

  @Override
  public int explicitHolds() {
    return isHeldExclusively() ? explicitHolds : 0;
  }

  @Override
  public void setExplicitHolds(int count) {
    explicitHolds = count;
  }

  @Override
  Object stored() {
    return StoredLock.Kind.EXCLUSIVE;
  }
}
