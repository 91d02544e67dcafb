package dev.homefree.internal.machine.sync;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.MachineCpu;
import dev.homefree.internal.machine.cache.ProcessorSection;
import org.jspecify.annotations.Nullable;

/** Code that runs past a lock, flag or barrier, and ends only when it is safe. */
final class RunAhead extends ProcessorSection {
  private final MachineCpu cpu;
  private final MachineCpu observer;
  private final SyncUnit.Obstacle obstacle;
  private final SyncPoint point;
  private @Nullable SyncUnit unit;
  private boolean mustWait;
  private int squashes;

  RunAhead(
      ThreadState state,
      MachineCpu cpu,
      MachineCpu observer,
      SyncUnit.Obstacle obstacle,
      SyncPoint point) {
    super(state, cpu.processor());
    this.cpu = cpu;
    this.observer = observer;
    this.obstacle = obstacle;
    this.point = point;
  }

  @Override
  protected Tx begin() {
    processor.lease().enterSection();
    unit = null;
    if (!obstacle.tryPass() && (mustWait || !tryToSpeculate())) {
      SyncUnit.pass(obstacle, observer, observer::spinUntil);
    }
    tx.open();
    return tx;
  }

  private boolean tryToSpeculate() {
    try {
      processor.begin();
    } catch (Abort noCore) {
      processor.recover();
      return false;
    }
    unit = new SyncUnit(cpu, observer, obstacle, () -> state.innermost() == this);
    processor.extend(unit);
    return true;
  }

  /** Changes what a running attempt is waiting for. */
  void watch(SyncUnit.Obstacle next) {
    requireNonNull(unit).watch(next);
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    processor.checkForDamage(thrown);
    try {
      processor.throwIfDoomed();
      if (processor.inTransaction()) {
        requireNonNull(unit).awaitSafe();
      }
      (unit == null ? point.safe : point.speculated).increment();
      return true;
    } catch (Abort abort) {
      point.squashed.increment();
      mustWait =
          processor.recover().cause() != AbortCause.CONFLICT
              || ++squashes >= SafeOwner.MAX_SQUASHES;
      return false;
    } finally {
      abandon();
    }
  }
}
