package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import org.jspecify.annotations.Nullable;

/**
 * A section inside another. It joins the enclosing attempt where its engine allows. Otherwise the
 * enclosing attempt takes its lock for real and so does this one: locks are then taken in the
 * program's own order, and the body may use either handle.
 */
public final class NestedSection extends Section {
  private final LockCore lock;
  private SectionAccess access;
  private boolean joined;
  private boolean holding;

  public NestedSection(ThreadState state, LockCore lock) {
    this(state, lock, requireNonNull(state.innermost()));
  }

  private NestedSection(ThreadState state, LockCore lock, Section enclosing) {
    super(state, enclosing);
    this.lock = lock;
    this.access = enclosing.access();
  }

  @Override
  protected Tx begin() {
    joined = !access.isDoomed() && tryToJoin();
    if (!joined) {
      state.stopSpeculating(1);
      access = lock.newHolderAccess(state);
      access.beginHolding();
      lock.acquireUnlessHeld(state);
      holding = true;
    }
    return access;
  }

  private boolean tryToJoin() {
    try {
      return access instanceof AtomicTx atomic
          ? atomic.adopt(lock)
          : access.isSpeculative() && lock.join(requireNonNull(enclosing));
    } catch (Abort abort) {
      return false;
    }
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    if (!joined) {
      try {
        if (!isReentry()) {
          lock.countHeld(state, SectionPath.LOCKED);
        }
      } finally {
        abandon();
      }
      return true;
    }
    boolean atRisk = access.isDoomed() || access.hasBufferedWrites() || hasRevocableEffects();
    if (atRisk && Bystanders.standBeforeDriver(1)) {
      access.doom(AbortCause.IRREVOCABLE);
      return false;
    }
    if (access.isDoomed()) {
      throw Abort.SIGNAL;
    }
    if (!isReentry()) {
      SectionPath path = access.hasBufferedWrites() ? SectionPath.BUFFERED : SectionPath.READ_ONLY;
      state.afterCommit(
          () -> {
            state.tallyOf(lock).count(path);
            lock.afterElidedWrite();
          });
    }
    return true;
  }

  private boolean hasRevocableEffects() {
    return hasEffects() && access.isSpeculative();
  }

  /** Re-entry counts as part of the outer section. */
  private boolean isReentry() {
    return state.isInside(lock);
  }

  @Override
  protected void abandon() {
    if (holding) {
      access.expire();
      lock.releaseUnlessHeld(state);
      holding = false;
    }
  }

  @Override
  public SectionAccess access() {
    return access;
  }

  @Override
  public LockCore lock() {
    return lock;
  }
}
