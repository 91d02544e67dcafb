package dev.homefree.internal.machine.elision;

import dev.homefree.AbortCause;
import dev.homefree.HotLine;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Mutex;
import dev.homefree.internal.base.section.NestedSection;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.ConflictTable;
import dev.homefree.internal.machine.cache.MachineTx;
import dev.homefree.internal.machine.cache.Processor;
import dev.homefree.machine.BaseLock;
import java.util.List;
import java.util.concurrent.locks.Condition;

/** A base lock under an elision scheme, on a machine. */
public final class MachineLock extends LockCore {

  final ElisionPolicy policy;
  final ConflictTable conflicts = new ConflictTable();

  private final String scheme;
  private final MachineMutex mutex;
  private final PerThread<MachineSection> sections =
      new PerThread<>(
          () -> new MachineSection(ThreadState.current(), this, machineMutex().client()));

  public MachineLock(Board board, String scheme, BaseLock base, ElisionPolicy policy) {
    this.scheme = scheme;
    this.policy = policy;
    this.mutex = new MachineMutex(board, base, policy);
  }

  @Override
  public Section open() {
    ThreadState state = ThreadState.current();
    return state.isInSection() ? new NestedSection(state, this) : sections.get();
  }

  @Override
  public Mutex mutex() {
    return mutex;
  }

  MachineMutex machineMutex() {
    return mutex;
  }

  @Override
  public void afterElidedWrite() {
    mutex.wakeSleepers();
  }

  @Override
  public Condition newCondition() {
    return mutex.newConditionOf(this);
  }

  @Override
  public String describeScheme() {
    return scheme;
  }

  @Override
  public List<HotLine> hotLines() {
    return conflicts.worstFirst();
  }

  /** Inside a transaction on this machine, a lock is just more data: it only has to be free. */
  @Override
  protected boolean join(Section enclosing) {
    Processor processor = mutex.client().cpu().processor();
    if (!(enclosing.access() instanceof MachineTx tx) || tx.processor() != processor) {
      return false;
    }
    if (!isHeld(ThreadState.current()) && !mutex.isFree(tx)) {
      throw processor.abort(AbortCause.LOCK_BUSY);
    }
    return true;
  }

  @Override
  protected SectionAccess newHolderAccess(ThreadState state) {
    return MachineTx.of(mutex.client().cpu().processor(), state);
  }
}
