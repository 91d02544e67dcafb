package dev.homefree.collection;

import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Padding;
import java.util.function.ToIntFunction;

/**
 * A map's size, for as long as its writers have it to themselves. It is not tracked, and so causes
 * no conflict. A writer that may overlap others gives it up before it commits, and entries are then
 * counted, until a lone writer finds that somebody has had to.
 *
 * <p>Only a reader whose loads are confirmed in bulk may use it: any commit aborts one, or none can
 * happen. A lone writer in turn aborts every attempt that has seen it given up.
 */
final class EntryCount extends Padding {

  /**
   * Ordered as the map's own data is, by the lock or the loop. Padded away from the root, which
   * readers have cached.
   */
  private int count;

  /** Apart from the count, since a doomed attempt may set it while a lone writer is at work. */
  private boolean givenUp;

  /** Racy advice. */
  private boolean missed;

  int get(Tx tx, ToIntFunction<Tx> counter) {
    Access access = (Access) tx;
    int known = count;
    boolean kept = !givenUp;
    if (access.confirmsInBulk() && access.admitsLoad()) {
      if (kept) {
        return known;
      }
      missed = true;
    }
    return counter.applyAsInt(tx);
  }

  /** For a caller that has just made the change, through the handle that {@code forStores} gave. */
  void add(Tx writer, int change, ToIntFunction<Tx> counter) {
    if (writer != Tx.plain()) {
      giveUp();
    } else if (!givenUp) {
      count += change;
    } else if (missed) {
      missed = false;
      givenUp = false;
      count = counter.applyAsInt(writer);
    }
  }

  /** The same, for one that has emptied the map. */
  void reset(Tx writer) {
    if (writer == Tx.plain()) {
      count = 0;
      givenUp = false;
    } else {
      giveUp();
    }
  }

  private void giveUp() {
    if (!givenUp) {
      givenUp = true;
    }
  }
}
