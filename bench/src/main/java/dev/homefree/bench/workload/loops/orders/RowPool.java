package dev.homefree.bench.workload.loops.orders;

import dev.homefree.Epoch;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import java.util.ArrayDeque;
import java.util.Deque;

/** Allocates the rows of order lines, and counts those in use. */
final class RowPool {
  private final Allocation allocation;
  private final TxLong tracked = new TxLong("rows in use", 0);

  // Guarded by this, which also orders a row's release before its next use.
  private final Deque<TxLongArray> free = new ArrayDeque<>();
  private long escaped;

  RowPool(Allocation allocation) {
    this.allocation = allocation;
  }

  TxLongArray allocate(Epoch epoch) {
    if (allocation == Allocation.ESCAPED) {
      return epoch.escape(this::take, this::release);
    }
    tracked.set(epoch, tracked.get(epoch) + 1);
    return newRow();
  }

  private synchronized TxLongArray take() {
    escaped++;
    return free.isEmpty() ? newRow() : free.pop();
  }

  private synchronized void release(TxLongArray row) {
    escaped--;
    free.push(row);
  }

  private static TxLongArray newRow() {
    return new TxLongArray("row", Tables.COLUMNS);
  }

  synchronized long inUse() {
    return escaped + tracked.get(Tx.plain());
  }

  synchronized void reset() {
    free.clear();
    escaped = 0;
    tracked.set(Tx.plain(), 0);
  }
}
