package dev.homefree.internal.machine.sync;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.internal.machine.elision.ElisionPolicy;
import dev.homefree.internal.machine.elision.MachineMutex;
import dev.homefree.internal.machine.elision.MachineSection;
import dev.homefree.machine.Cpu;

/**
 * Speculative synchronization of a lock. Whoever finds it free takes it and is never squashed; the
 * others speculate instead of waiting.
 *
 * <p>Inside its section a thread must take the lock to become safe. Once it has left, any release
 * will do: it has read nothing of a later owner's, and a later owner who touches its data squashes
 * it, so it is ordered between the two. Releases are counted, so none is missed however soon the
 * lock is taken again.
 */
public final class SafeOwner implements ElisionPolicy {
  /**
   * The paper sets no limit, but speculators can squash each other for as long as the owner takes.
   */
  static final int MAX_SQUASHES = 8;

  /** It changes after a holder has finished, and before the lock is free. */
  private final TxLong releases = new TxLong("lock.releases", 0);

  @Override
  public void releasing(Cpu cpu) {
    cpu.getAndAdd(releases, 1);
  }

  @Override
  public void enter(MachineSection section) {
    MachineMutex mutex = section.mutex();
    if (mutex.isHeldFromOutside()) {
      return;
    }
    mutex.letImpatientWaitersPass();
    if (section.needsLock() || section.aborts() >= MAX_SQUASHES) {
      section.acquire();
    } else if (!mutex.tryLock()) {
      section.processor().begin();
      section
          .processor()
          .extend(
              new SyncUnit(
                  section.cpu(),
                  mutex.outsider().cpu(),
                  new Acquisition(mutex, section::upgraded),
                  section::isAlone));
    }
  }

  @Override
  public void commit(MachineSection section) {
    MachineMutex mutex = section.mutex();
    new SyncUnit(section.cpu(), mutex.outsider().cpu(), new CurrentHold(mutex), () -> true)
        .awaitSafe();
  }

  /**
   * The lock itself, taken from outside the transaction. If that is then squashed, it reruns as the
   * owner.
   */
  final class Acquisition implements SyncUnit.Obstacle {
    private final MachineMutex mutex;
    private final Runnable onSafe;

    Acquisition(MachineMutex mutex, Runnable onSafe) {
      this.mutex = mutex;
      this.onSafe = onSafe;
    }

    @Override
    public boolean looksClear() {
      return mutex.isFree(Tx.plain());
    }

    @Override
    public boolean tryPass() {
      return mutex.isHeldFromOutside() || mutex.tryLockFromOutside();
    }

    /** Whether it is free counts too: a release is counted a moment before it frees the lock. */
    @Override
    public long version(Tx observer) {
      return 2 * releases.get(observer) + (mutex.isFree(observer) ? 1 : 0);
    }

    @Override
    public void becameSafe() {
      onSafe.run();
    }
  }

  /** The end of the hold that is in progress when this is made, if there is one. */
  final class CurrentHold implements SyncUnit.Obstacle {
    private final Tx observer;
    private final long seen;
    private final boolean held;

    CurrentHold(MachineMutex mutex) {
      observer = mutex.outsider().cpu().tx();
      seen = releases.get(observer);
      held = mutex.isLocked();
    }

    @Override
    public boolean looksClear() {
      return !held || releases.get(Tx.plain()) != seen;
    }

    @Override
    public boolean tryPass() {
      return !held || releases.get(observer) != seen;
    }

    @Override
    public long version(Tx through) {
      return releases.get(through);
    }
  }
}
