package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Addresses;
import dev.homefree.internal.base.section.Backoff;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.IdleStrategy;

/**
 * Who may have each line. An entry is two longs: a bit per sharer, and a state word.
 *
 * <pre>
 *   state:  7 ... 1: owner + 1, or 0   0: locked
 * </pre>
 *
 * <p>The owner is the one core that may have written the line speculatively.
 *
 * <p>The machine has 64 MB of physical lines and addresses wrap round them, which bounds the
 * directory at 16 MB. Pages of entries are made on first use.
 */
final class Directory {
  static final int NO_CORE = -1;
  static final int LINE_BITS = 20;

  private static final int PAGE_BITS = 10;
  private static final int ENTRIES_PER_ROW_BITS = 3;
  private static final long LOCKED = 1;
  private static final int OWNER_SHIFT = 1;

  private static final VarHandle PAGE = MethodHandles.arrayElementVarHandle(long[][].class);
  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  /** A page is installed by CAS and is all zeros, so a racy read of it is safe. */
  private final long[][] pages = new long[1 << (LINE_BITS - PAGE_BITS)][];

  /** Two volatile updates stand in for a release fence where no method can be called. */
  private volatile boolean fence;

  /** What happens to an entry while it is locked. */
  interface Change {
    /** Returns the line's new owner. */
    int apply(int owner);
  }

  static int lineOf(long address) {
    return (int) (address >>> Addresses.LINE_SHIFT) & ((1 << LINE_BITS) - 1);
  }

  private static long stateOf(int owner) {
    return (owner + 1L) << OWNER_SHIFT;
  }

  private static int ownerIn(long state) {
    return (int) (state >>> OWNER_SHIFT) - 1;
  }

  /**
   * Returns whether the core is sure to be told of the next write. The state is read first: a
   * writer whose message the core has already consumed either still has the entry locked, or has
   * cleared the core's bit and released it.
   */
  boolean isSharedBy(int line, int core) {
    long[] page = pageOf(line);
    long state = (long) WORD.getAcquire(page, indexOf(line));
    long sharers = (long) WORD.getOpaque(page, indexOf(line) + 1);
    return (state & LOCKED) == 0 && (sharers >>> core & 1) != 0;
  }

  /**
   * Returns whether a load just made, by a thread with no cache, may stand. An owner is removed
   * only after any write-back of its has finished, so later loads will see the whole of that
   * commit.
   */
  boolean isUnowned(int line) {
    // Keeps the data load before the read of the entry.
    VarHandle.acquireFence();
    return ownerIn((long) WORD.getAcquire(pageOf(line), indexOf(line))) == NO_CORE;
  }

  /**
   * Changes the entry under its lock, which orders this with every other change to entry or line.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void update(int line, Change change) {
    long[] page = pageOf(line);
    int index = indexOf(line);
    long state = lock(page, index);
    try {
      WORD.setRelease(page, index, stateOf(change.apply(ownerIn(state))));
    } catch (Throwable failure) {
      // A user's body may be out of stack, and then any call could fail again.
      fence = !fence;
      fence = !fence;
      page[index] = state;
      throw failure;
    }
  }

  private static long lock(long[] page, int index) {
    long state = tryLock(page, index);
    if (state == LOCKED) {
      for (IdleStrategy backoff = Backoff.start(); state == LOCKED; state = tryLock(page, index)) {
        backoff.idle();
      }
    }
    return state;
  }

  /** Returns the state that the entry had, or {@link #LOCKED}. */
  private static long tryLock(long[] page, int index) {
    long state = (long) WORD.getOpaque(page, index);
    return (state & LOCKED) == 0 && WORD.compareAndSet(page, index, state, state | LOCKED)
        ? state
        : LOCKED;
  }

  /**
   * Removes the core as owner, unless a requestor is doing so or has. Releases the core's
   * write-back to those who find the line unowned.
   */
  void disown(int line, int core) {
    WORD.compareAndSet(pageOf(line), indexOf(line), stateOf(core), stateOf(NO_CORE));
  }

  /** For the simulated clock, under which no other thread runs. */
  int ownerOf(int line) {
    return ownerIn(pageOf(line)[indexOf(line)]);
  }

  /** For use in a {@link Change}, or under the simulated clock. */
  long sharers(int line) {
    return pageOf(line)[indexOf(line) + 1];
  }

  /** For use in a {@link Change}. Opaque, for the sake of {@link #isSharedBy}. */
  void setSharers(int line, long sharers) {
    WORD.setOpaque(pageOf(line), indexOf(line) + 1, sharers);
  }

  /** Transposed, so that neighbouring lines' entries do not share a real cache line. */
  private static int indexOf(int line) {
    int rows = 1 << (PAGE_BITS - ENTRIES_PER_ROW_BITS);
    int column = (line >>> (PAGE_BITS - ENTRIES_PER_ROW_BITS)) & ((1 << ENTRIES_PER_ROW_BITS) - 1);
    return 2 * ((line & (rows - 1)) << ENTRIES_PER_ROW_BITS | column);
  }

  private long[] pageOf(int line) {
    long[] page = pages[line >>> PAGE_BITS];
    return page != null ? page : install(line >>> PAGE_BITS);
  }

  private long[] install(int number) {
    long[] fresh = new long[2 << PAGE_BITS];
    long[] witness = (long[]) PAGE.compareAndExchange(pages, number, (long[]) null, fresh);
    return witness == null ? fresh : witness;
  }
}
