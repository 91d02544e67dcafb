package dev.homefree.internal.machine.sync;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.internal.base.section.ExplicitHolds;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.MachineCpu;
import dev.homefree.internal.machine.elision.MachineMutex;
import dev.homefree.machine.BaseLock;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** The workings of one speculative lock, flag or barrier, and its counts. */
public final class SyncPoint {
  public final LongAdder safe = new LongAdder();
  public final LongAdder speculated = new LongAdder();
  public final LongAdder squashed = new LongAdder();

  private final Board board;
  private final PerThread<MachineCpu> observers;

  public SyncPoint(Board board) {
    this.board = board;
    this.observers = new PerThread<>(board::newCpu);
  }

  /** Runs {@code after} as if once the cell had passed the test. */
  public void runPast(TxLong cell, LongPredicate passes, Consumer<? super Tx> after) {
    ThreadState state = ExplicitHolds.stopSpeculating();
    MachineCpu observer = observers.get();
    SyncUnit.Obstacle value =
        new SyncUnit.Obstacle() {
          @Override
          public boolean looksClear() {
            return passes.test(cell.get(Tx.plain()));
          }

          @Override
          public boolean tryPass() {
            return passes.test(cell.get(observer.tx()));
          }

          @Override
          public long version(Tx through) {
            return cell.get(through);
          }
        };
    new RunAhead(state, board.cpu(), observer, value, this).run(after);
  }

  /** Returns what runs a section under the lock, and then the code after it. */
  public BiConsumer<Consumer<? super Tx>, Consumer<? super Tx>> newLock(BaseLock base) {
    SafeOwner policy = new SafeOwner();
    MachineMutex mutex = new MachineMutex(board, base, policy);
    return (section, after) -> {
      ThreadState state = ExplicitHolds.stopSpeculating();
      if (mutex.isHeldFromOutside()) {
        throw new IllegalStateException("a speculative lock is not reentrant");
      }
      RunAhead speculation =
          new RunAhead(
              state,
              board.cpu(),
              mutex.outsider().cpu(),
              policy.new Acquisition(mutex, () -> {}),
              this);
      speculation.run(
          tx -> {
            try {
              section.accept(tx);
            } finally {
              if (tx.isSpeculative()) {
                speculation.watch(policy.new CurrentHold(mutex));
              } else {
                mutex.unlock();
              }
            }
            after.accept(tx);
          });
    };
  }
}
