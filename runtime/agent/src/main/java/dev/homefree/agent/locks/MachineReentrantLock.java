package dev.homefree.agent.locks;

import static java.util.Objects.requireNonNull;

import dev.homefree.ElidedLock;
import dev.homefree.agent.setup.Installation;
import dev.homefree.internal.elision.Facades;
import dev.homefree.internal.section.LockCore;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A {@link ReentrantLock} that is really a lock on the emulated machine. The JDK's queue queries
 * are final, so they find the queue empty.
 */
public final class MachineReentrantLock extends ReentrantLock implements Elidable {
  private static final Machine MACHINE =
      Machine.builder().profile(profile(requireNonNull(Installation.options().machine()))).build();

  private final transient ElidedLock lock = MACHINE.newLock(scheme(), base());
  private final transient LockCore core = Facades.coreOf(lock);

  public MachineReentrantLock() {}

  public MachineReentrantLock(boolean fair) {
    super(fair);
  }

  private static Profile profile(String name) {
    return switch (name) {
      case "xeon" -> Profile.xeon();
      case "ideal" -> Profile.ideal();
      default -> Profile.haswell();
    };
  }

  private static Scheme scheme() {
    return Scheme.valueOf(
        Installation.options().scheme().toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private static BaseLock base() {
    return switch (Installation.options().lock()) {
      case "mcs" -> BaseLock.mcs();
      case "ticket" -> BaseLock.ticket();
      case "clh" -> BaseLock.clh();
      default -> BaseLock.ttas();
    };
  }

  @Override
  public LockCore core() {
    return core;
  }

  @Override
  public boolean isReentry() {
    return core.explicit().isOwner();
  }

  @Override
  public void adoptHold() {
    core.explicit().addHold();
  }

  @Override
  public void lock() {
    lock.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    lock.lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return lock.tryLock();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return lock.tryLock(time, unit);
  }

  @Override
  public void unlock() {
    lock.unlock();
  }

  @Override
  public Condition newCondition() {
    return lock.newCondition();
  }

  @Override
  public int getHoldCount() {
    return lock.getHoldCount();
  }

  @Override
  public boolean isHeldByCurrentThread() {
    return lock.isHeldByCurrentThread();
  }

  @Override
  public boolean isLocked() {
    return lock.isLocked();
  }

  @Override
  public boolean hasWaiters(Condition condition) {
    return lock.hasWaiters(condition);
  }

  @Override
  public int getWaitQueueLength(Condition condition) {
    return lock.getWaitQueueLength(condition);
  }

  private Object writeReplace() {
    return new ReentrantLock(isFair());
  }
}
