package dev.homefree.internal.machine.elision;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.FlightEvents;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.MachineCpu;
import dev.homefree.internal.machine.cache.MachineTx;
import dev.homefree.internal.machine.cache.Processor;
import dev.homefree.machine.BaseLock;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A thread's outermost section on one machine lock, and the steps that policies are made of. */
public final class MachineSection extends Section {
  private final MachineLock lock;
  private final MachineMutex.Client client;
  private final Processor processor;
  private final MachineTx tx;
  private final BooleanSupplier lockIsFree;
  private final Map<BaseLock, BaseLock.Contender> auxiliaryContenders = new HashMap<>();

  // Of the running section; back at rest when it ends.
  private int aborts;
  private boolean upgraded;
  private BaseLock.@Nullable Contender auxiliary;

  MachineSection(ThreadState state, MachineLock lock, MachineMutex.Client client) {
    super(state, null);
    this.lock = lock;
    this.client = client;
    this.processor = client.cpu().processor();
    this.tx = MachineTx.of(processor, state);
    Tx processorTx = client.cpu().tx();
    this.lockIsFree = () -> lock.machineMutex().isFree(processorTx);
  }

  @Override
  protected Tx begin() {
    if (aborts == 0) {
      processor.lease().enterSection();
      cpu().waiting().onBehalfOf(mutex().blocker);
    }
    try {
      while (lock.explicitHolds() == 0 && !tryToEnter()) {
        countAbort();
      }
    } catch (Throwable baseLockFailure) {
      abandonAttempt();
      throw baseLockFailure;
    }
    if (processor.inTransaction()) {
      tx.open();
    } else {
      tx.beginHolding();
    }
    return tx;
  }

  private boolean tryToEnter() {
    try {
      lock.policy.enter(this);
      return !processor.isDoomed();
    } catch (Abort abort) {
      return false;
    }
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    processor.checkForDamage(thrown);
    tx.expire();
    SectionPath path;
    try {
      path = tx.isHolding() ? release() : commit();
    } catch (Abort abort) {
      countAbort();
      return false;
    } catch (Throwable baseLockFailure) {
      abandonAttempt();
      throw baseLockFailure;
    }
    if (path == SectionPath.LOCKED && aborts > 0) {
      FlightEvents.fellBack(lock, aborts);
    }
    rest();
    tallyOf(lock).count(path);
    if (path == SectionPath.BUFFERED) {
      lock.afterElidedWrite();
    }
    return true;
  }

  private SectionPath release() {
    lock.releaseUnlessHeld(state);
    return upgraded ? SectionPath.UPGRADED : SectionPath.LOCKED;
  }

  private SectionPath commit() {
    processor.throwIfDoomed();
    SectionPath path = processor.hasWritten() ? SectionPath.BUFFERED : SectionPath.READ_ONLY;
    lock.policy.commit(this);
    return path;
  }

  private void countAbort() {
    aborts++;
    lock.countAbort(state, processor.recover().cause());
    lock.conflicts.recordLastAbort(processor);
  }

  private void abandonAttempt() {
    processor.recover();
    discardEffects();
    rest();
  }

  private void rest() {
    aborts = 0;
    upgraded = false;
    releaseAuxiliary();
    processor.lease().leaveSection();
  }

  public int aborts() {
    return aborts;
  }

  /** Returns whether the last abort is one that no further speculation can get past. */
  public boolean needsLock() {
    return aborts > 0
        && switch (processor.lastAbort().cause()) {
          case IRREVOCABLE, NESTING, EXCEPTION, LOCK_NOT_RESTORED -> true;
          case CONFLICT, LOCK_BUSY, CAPACITY, EXPLICIT, SPURIOUS -> false;
        };
  }

  /** Waits for the lock to be free, and starts a transaction that any acquisition will abort. */
  void beginSubscribed() {
    // On real threads a plain look saves a load: if it is stale, the subscription fails.
    if (mutex().board.timing != null || !mutex().isFree(Tx.plain())) {
      cpu().spinUntil(lockIsFree);
    }
    processor.begin();
    subscribe();
  }

  /** Puts the lock in the running transaction's read set, and aborts if it is held. */
  void subscribe() {
    if (!lockIsFree.getAsBoolean()) {
      throw processor.abort(AbortCause.LOCK_BUSY);
    }
  }

  /**
   * Takes the lock for real. The auxiliary lock goes now, where the thesis keeps it to the end: the
   * body may wait on a condition, and its signaller may need that lock.
   */
  public void acquire() {
    mutex().lock();
    releaseAuxiliary();
  }

  /** Notes that the policy has taken the lock for real through {@link #contender}. */
  void acquired() {
    mutex().acquiredBy(client);
  }

  /** Takes the lock inside the transaction and commits, so that the body goes on as the owner. */
  boolean tryUpgrade() {
    if (processor.isNested() || !isAlone() || !contender().tryAcquire()) {
      return false;
    }
    processor.commit();
    acquired();
    upgraded();
    return true;
  }

  public boolean isAlone() {
    return state.isOnlyInside(lock);
  }

  /** Notes that the running body has the lock, and that its transaction has committed. */
  public void upgraded() {
    tx.beginHolding();
    upgraded = true;
  }

  /** Does nothing if the section has one already. */
  void acquireAuxiliary(BaseLock base) {
    if (auxiliary != null) {
      return;
    }
    BaseLock.Contender contender =
        auxiliaryContenders.computeIfAbsent(base, unused -> base.newContender(cpu()));
    contender.prepare();
    contender.acquire();
    auxiliary = contender;
  }

  private void releaseAuxiliary() {
    if (auxiliary != null) {
      auxiliary.release();
      auxiliary = null;
    }
  }

  public MachineCpu cpu() {
    return client.cpu();
  }

  public Processor processor() {
    return processor;
  }

  BaseLock.Contender contender() {
    return client.contender();
  }

  public MachineMutex mutex() {
    return lock.machineMutex();
  }

  @Override
  public SectionAccess access() {
    return tx;
  }

  @Override
  public LockCore lock() {
    return lock;
  }
}
