package dev.homefree.internal.machine.sync;

import dev.homefree.Tx;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.machine.cache.Extension;
import dev.homefree.internal.machine.cache.MachineCpu;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Martínez and Torrellas's speculative synchronization unit. It watches one variable from outside
 * the transaction, and makes the thread safe, where it stands, as soon as that lets it pass.
 */
final class SyncUnit implements Extension {
  /** What a thread would have waited for. */
  interface Obstacle {
    /** A cheap look, which may be stale. */
    boolean looksClear();

    /** Gets past it without waiting, or returns false. For a lock, that takes it. */
    boolean tryPass();

    /** Reads, through {@code observer}, what changes when it may have cleared. */
    long version(Tx observer);

    /** Called once the thread is past it and its transaction has committed. */
    default void becameSafe() {}
  }

  private final MachineCpu cpu;
  private final MachineCpu observer;
  private final BooleanSupplier mayBecomeSafe;
  private Obstacle obstacle;

  /**
   * Makes a unit for the transaction that {@code cpu} has just begun.
   *
   * @param mayBecomeSafe false while the thread is inside something else that it has only elided
   */
  SyncUnit(MachineCpu cpu, MachineCpu observer, Obstacle obstacle, BooleanSupplier mayBecomeSafe) {
    this.cpu = cpu;
    this.observer = observer;
    this.obstacle = obstacle;
    this.mayBecomeSafe = mayBecomeSafe;
  }

  void watch(Obstacle next) {
    obstacle = next;
  }

  private boolean isAlone() {
    return !cpu.processor().isNested() && mayBecomeSafe.getAsBoolean();
  }

  @Override
  public boolean wantsAttention() {
    return obstacle.looksClear() && isAlone();
  }

  @Override
  public void attend() {
    if (obstacle.tryPass()) {
      becomeSafe();
    }
  }

  @Override
  public boolean commitAsOwner() {
    return expose();
  }

  @Override
  public boolean expose() {
    // An initializer that waited here could hold up the safe thread.
    if (!isAlone() || Bystanders.standBeforeDriver(0)) {
      return false;
    }
    awaitSafe();
    return true;
  }

  /** Waits until the thread is safe, or throws when it is squashed. */
  void awaitSafe() {
    pass(obstacle, observer, change -> cpu.awaitThrough(observer, change));
    becomeSafe();
  }

  /** Gets past the obstacle, waiting in the given way for each change to it. */
  static void pass(Obstacle obstacle, MachineCpu observer, Consumer<BooleanSupplier> waiter) {
    while (true) {
      long seen = obstacle.version(observer.tx());
      if (obstacle.tryPass()) {
        return;
      }
      waiter.accept(() -> obstacle.version(observer.tx()) != seen);
    }
  }

  private void becomeSafe() {
    cpu.processor().commit();
    obstacle.becameSafe();
  }
}
