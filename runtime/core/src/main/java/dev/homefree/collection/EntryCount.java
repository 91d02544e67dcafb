package dev.homefree.collection;

import dev.homefree.Tx;
import dev.homefree.TxInt;
import dev.homefree.internal.base.memory.Padding;
import java.util.function.ToIntFunction;

/**
 * A map's size, kept for as long as that costs no conflict. Writers that have the map to themselves
 * maintain it. The first that may overlap others gives it up, and then entries are counted, until a
 * lone writer finds that somebody has had to.
 */
final class EntryCount extends Padding {
  private static final int UNKNOWN = -1;

  /** The padding keeps it off the real cache line of the root, which readers have. */
  private final TxInt count = new TxInt("the map's size", 0);

  /** Racy advice. */
  private boolean missed;

  int get(Tx tx, ToIntFunction<Tx> counter) {
    int known = count.get(tx);
    if (known != UNKNOWN) {
      return known;
    }
    if (!missed) {
      missed = true;
    }
    return counter.applyAsInt(tx);
  }

  /**
   * For a caller that has just made the change, through the handle that {@link Access#forStores}
   * gave.
   */
  void add(Tx tx, int change, ToIntFunction<Tx> counter) {
    int known = count.get(tx);
    if (known != UNKNOWN) {
      count.set(tx, tx == Tx.plain() ? known + change : UNKNOWN);
    } else if (missed && tx == Tx.plain()) {
      missed = false;
      count.set(tx, counter.applyAsInt(tx));
    }
  }

  void reset(Tx tx) {
    count.set(tx, 0);
  }
}
