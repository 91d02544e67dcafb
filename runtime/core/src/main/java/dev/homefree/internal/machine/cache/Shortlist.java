package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Padding;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;

/**
 * The lines of a small transaction on a free-running machine, kept instead of its speculative bits.
 *
 * <p>There, nobody can tell a hit from a refill of a line that the directory still counts as
 * shared, and replacement matters only once a set has more speculative lines than ways. The list
 * has room for no more lines of a set than that, so while they fit, the cache need not hear of them
 * at all.
 *
 * <p>Half of each set's ways are direct-mapped slots. The rest are spares that any set may take.
 */
final class Shortlist extends Padding {
  private static final int MOST_WRITTEN = 16;
  private static final long ONE_TRANSACTION = 1L << Directory.LINE_BITS;

  static final Shortlist NONE =
      new Shortlist(1, 1, 0, new Inbox(), new Chance(0, new SplittableRandom(0)));

  /**
   * A transaction's number and a line. One a nanosecond would wrap in hours, so {@link #clear}
   * checks.
   */
  private final long[] slots;

  private final int[] spares;
  private final int[] written = new int[MOST_WRITTEN];
  private int sparesUsed;
  private int writtenCount;
  private long transaction;

  /**
   * A bit for each line whose next write is sure to be, or to have been, posted to the core. It
   * spares a load the directory entry, which other cores write. Empty under a simulated clock.
   */
  private final long[] sharing;

  // The core's, at hand.
  private final Inbox inbox;
  private final Chance spuriousAborts;

  Shortlist(int sets, int ways, int lines, Inbox inbox, Chance spuriousAborts) {
    this.sharing = new long[lines / Long.SIZE];
    this.inbox = inbox;
    this.spuriousAborts = spuriousAborts;
    int slotsPerSet = Integer.highestOneBit(Math.max(1, ways / 2));
    slots = new long[sets * slotsPerSet];
    spares = new int[ways - slotsPerSet];
    clear();
  }

  void clear() {
    sparesUsed = 0;
    writtenCount = 0;
    transaction += ONE_TRANSACTION;
    if (transaction < 0) {
      Arrays.fill(slots, 0);
      transaction = ONE_TRANSACTION;
    }
  }

  void share(int line) {
    if (sharing.length > 0) {
      sharing[line >>> 6] |= 1L << line;
    }
  }

  void lose(int line) {
    if (sharing.length > 0) {
      sharing[line >>> 6] &= ~(1L << line);
    }
  }

  void loseAll() {
    Arrays.fill(sharing, 0);
  }

  /** Returns whether a load just made needs nothing from the directory. */
  boolean isCurrent(int line) {
    return isShared(line) && !inbox.hasMail();
  }

  private boolean isShared(int line) {
    return (sharing[line >>> 6] & (1L << line)) != 0;
  }

  /** Records a load just made, unless there is anything unusual about it. */
  boolean tryLoad(int line) {
    return isCurrent(line) && tryAddToSlot(line) && spuriousAborts.triesInVain();
  }

  private boolean tryAddToSlot(int line) {
    int slot = line & (slots.length - 1);
    long entry = transaction | line;
    if (slots[slot] >= transaction && slots[slot] != entry) {
      return false;
    }
    slots[slot] = entry;
    return true;
  }

  boolean hasRoomFor(int line) {
    return sparesUsed < spares.length
        || slots[line & (slots.length - 1)] < transaction
        || contains(line);
  }

  /** Needs room. */
  void add(int line) {
    if (!tryAddToSlot(line) && !contains(line)) {
      spares[sparesUsed++] = line;
    }
  }

  boolean hasRoomToWrite(int line) {
    return writtenCount < MOST_WRITTEN && hasRoomFor(line);
  }

  /** Needs room. */
  void addWritten(int line) {
    share(line);
    add(line);
    written[writtenCount++] = line;
  }

  boolean hasWritten(int line) {
    for (int i = 0; i < writtenCount; i++) {
      if (written[i] == line) {
        return true;
      }
    }
    return false;
  }

  void forEachWritten(IntConsumer action) {
    for (int i = 0; i < writtenCount; i++) {
      action.accept(written[i]);
    }
  }

  boolean contains(int line) {
    for (int i = 0; i < sparesUsed; i++) {
      if (spares[i] == line) {
        return true;
      }
    }
    return slots[line & (slots.length - 1)] == (transaction | line);
  }

  void forEach(IntConsumer action) {
    for (long entry : slots) {
      if (entry >= transaction) {
        action.accept((int) (entry - transaction));
      }
    }
    Arrays.stream(spares, 0, sparesUsed).forEach(action);
  }
}
