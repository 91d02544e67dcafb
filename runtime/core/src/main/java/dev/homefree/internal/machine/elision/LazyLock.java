package dev.homefree.internal.machine.elision;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.FlightEvents;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Mutex;
import dev.homefree.internal.base.section.NestedSection;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.MachineCpu;
import dev.homefree.internal.machine.cache.MachineTx;
import dev.homefree.internal.machine.chunk.ChunkRunner;
import dev.homefree.internal.machine.chunk.ChunkTx;
import dev.homefree.internal.machine.chunk.Fabric;
import dev.homefree.machine.BaseLock;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A base lock elided by chunks. The lock is in each chunk's R, so a real acquisition squashes them
 * all, and then waits for the commits that were granted before it.
 */
public final class LazyLock extends LockCore {
  /** With the default starvation limit, a section has as many attempts in all as under SCM. */
  private static final int ATTEMPTS_WITH_SOLE_RIGHT = 3;

  private final Fabric fabric;
  private final MachineMutex mutex;
  private final PerThread<LazySection> sections =
      new PerThread<>(() -> new LazySection(ThreadState.current()));

  public LazyLock(Board board, Fabric fabric, BaseLock base) {
    this.fabric = fabric;
    this.mutex =
        new MachineMutex(
            board,
            base,
            new HoldListener() {
              @Override
              public void acquired() {
                fabric.awaitGrantedCommits();
              }
            });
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
    return "chunks";
  }

  @Override
  protected boolean join(Section enclosing) {
    if (!(enclosing.access() instanceof ChunkTx tx) || !tx.isOn(fabric)) {
      return false;
    }
    if (!isHeld(ThreadState.current())) {
      subscribe(tx);
    }
    return true;
  }

  private void subscribe(ChunkTx tx) {
    if (!mutex.isFree(tx)) {
      tx.doom(AbortCause.LOCK_BUSY);
      throw Abort.SIGNAL;
    }
  }

  @Override
  protected SectionAccess newHolderAccess(ThreadState state) {
    return MachineTx.of(mutex.client().cpu().processor(), state);
  }

  private final class LazySection extends Section {
    private final MachineCpu cpu = mutex.client().cpu();
    private final ChunkTx chunk;
    private final MachineTx holder;
    private boolean holding;
    private boolean needsLock;
    private int aborts;

    LazySection(ThreadState state) {
      super(state, null);
      this.chunk = new ChunkTx(fabric, state, true);
      this.holder = MachineTx.of(cpu.processor(), state);
    }

    @Override
    protected Tx begin() {
      while (explicitHolds() == 0 && !needsLock) {
        if (tryToSpeculate()) {
          holding = false;
          return chunk;
        }
      }
      acquireUnlessHeld(state);
      holding = true;
      holder.beginHolding();
      return holder;
    }

    private boolean tryToSpeculate() {
      if (mutex.isLocked() || aborts > 0) {
        mutex.client().cpu().spinUntil(() -> mutex.isFree(cpu.tx()));
      }
      if (!chunk.open(ChunkRunner.UNORDERED)) {
        count(AbortCause.SPURIOUS);
        return false;
      }
      if (aborts >= fabric.starvationLimit()) {
        // The lock would squash every other chunk, and they in turn would starve.
        chunk.takeSoleRight();
      }
      chunk.beginLevel();
      try {
        subscribe(chunk);
        return true;
      } catch (Abort abort) {
        discard();
        return false;
      }
    }

    @Override
    protected boolean end(@Nullable Throwable thrown) {
      SectionPath path =
          holding
              ? SectionPath.LOCKED
              : chunk.hasBufferedWrites() ? SectionPath.BUFFERED : SectionPath.READ_ONLY;
      if (holding) {
        holder.expire();
        releaseUnlessHeld(state);
      } else if (chunk.commit(thrown)) {
        chunk.release();
      } else {
        discard();
        return false;
      }
      if (needsLock) {
        FlightEvents.fellBack(LazyLock.this, aborts);
      }
      needsLock = false;
      aborts = 0;
      state.tallyOf(LazyLock.this).count(path);
      if (path == SectionPath.BUFFERED) {
        afterElidedWrite();
      }
      return true;
    }

    private void discard() {
      AbortCause cause = chunk.cause();
      chunk.rollBack(0);
      chunk.release();
      count(cause);
    }

    private void count(AbortCause cause) {
      countAbort(state, cause);
      needsLock =
          ++aborts - ATTEMPTS_WITH_SOLE_RIGHT >= fabric.starvationLimit()
              || cause == AbortCause.IRREVOCABLE
              || cause == AbortCause.EXCEPTION;
    }

    @Override
    public SectionAccess access() {
      return holding ? holder : chunk;
    }

    @Override
    public LockCore lock() {
      return LazyLock.this;
    }
  }
}
