package dev.homefree.agent.boot;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The memory that a helper's iteration sees: its own objects, then its own stores, then the heap.
 */
final class Iteration {
  private static final int MOST_LOADS = 1 << 16;
  private static final int MOST_STORES = 1 << 14;
  private static final int MOST_COPIED_ELEMENTS = 1 << 16;
  private static final int POLLS_BETWEEN_CLOCKS = 256;

  /** A stale size must not use up the heap that the program itself needs. */
  private static final long MOST_BYTES =
      Math.min(
          32 << 20,
          Runtime.getRuntime().maxMemory() / 16 / Runtime.getRuntime().availableProcessors());

  private static final int BYTES_OF_AN_OBJECT = 32;

  final LoadLog loads = new LoadLog();
  final StoreLog stores = new StoreLog();
  final OwnObjects own = new OwnObjects();

  /** The thread that the body is to think it is on. */
  @Nullable Thread caller;

  private final Lookahead log;
  private long limitNanos;
  private long deadline;
  private int polls;
  private long bytes;
  private @Nullable String refusal;

  Iteration(Lookahead log) {
    this.log = log;
  }

  void open(Thread loopsCaller, long limit) {
    caller = loopsCaller;
    limitNanos = limit;
    loads.clear();
    stores.clear();
  }

  int entries() {
    return loads.size() + stores.size();
  }

  void begin() {
    loads.begin();
    stores.begin();
    own.clear();
    polls = 0;
    bytes = 0;
  }

  /** Notes why the attempt has failed; null if it only lacks code. */
  void stop(@Nullable String why) {
    refusal = why;
  }

  /** Forgets a failed iteration, and returns why it failed. */
  @Nullable String discard() {
    loads.rewind();
    stores.rewind();
    return refusal;
  }

  /**
   * No view is known to be consistent, so nothing but time ends a loop that a stale value keeps
   * going.
   */
  void poll(Attempt attempt) {
    if (log.isUnwanted()) {
      attempt.refuse("takes longer on a helper than the caller would wait");
    } else if (++polls % POLLS_BETWEEN_CLOCKS == 0) {
      long now = System.nanoTime();
      deadline = polls == POLLS_BETWEEN_CLOCKS ? now + limitNanos : deadline;
      if (now - deadline > 0) {
        attempt.refuse("takes far longer than the other iterations");
      }
    }
  }

  /** Returns whether the iteration may allocate so much more. */
  boolean allocate(long more, Attempt attempt) {
    bytes += more;
    if (bytes > MOST_BYTES) {
      attempt.refuse("allocates a great deal");
    }
    return !attempt.failed;
  }

  void made(Object object, Attempt attempt) {
    allocate(BYTES_OF_AN_OBJECT, attempt);
    own.add(object);
  }

  long load(Object base, long offset, int size, int site, Attempt attempt) {
    if (own.contains(base)) {
      return Memory.load(base, offset, size);
    }
    int entry = stores.find(base, offset);
    if (entry == StoreLog.NONE) {
      return loadShared(base, offset, size, site, attempt);
    }
    return stores.isSum(entry)
        ? stores.applySums(entry, loadShared(base, offset, size, site, attempt))
        : stores.bits(entry);
  }

  private long loadShared(Object base, long offset, int size, int site, Attempt attempt) {
    int entry = loads.repeated(base, offset, site);
    if (entry != LoadLog.NONE) {
      return loads.bits(entry);
    }
    long bits = Memory.load(base, offset, size);
    if (hasRoomToLoad(attempt)) {
      loads.add(base, offset, size, site, bits, null);
    }
    return bits;
  }

  @Nullable Object loadReference(Object base, long offset, int site, Attempt attempt) {
    if (own.contains(base)) {
      return Memory.loadReference(base, offset);
    }
    int entry = stores.find(base, offset);
    if (entry != StoreLog.NONE) {
      return stores.reference(entry);
    }
    entry = loads.repeated(base, offset, site);
    if (entry != LoadLog.NONE) {
      return loads.reference(entry);
    }
    Object value = Memory.loadReference(base, offset);
    if (hasRoomToLoad(attempt)) {
      loads.add(base, offset, Memory.REFERENCE, site, 0, value);
    }
    return value;
  }

  /** No shared volatile location has a store here, since making one waits until homefree. */
  long loadVolatile(Object base, long offset, int size, int site, Attempt attempt) {
    long bits = Memory.loadVolatile(base, offset, size);
    if (!own.contains(base) && hasRoomToLoad(attempt)) {
      loads.add(base, offset, size | LoadLog.VOLATILE, site, bits, null);
    }
    return bits;
  }

  @Nullable Object loadReferenceVolatile(Object base, long offset, int site, Attempt attempt) {
    Object value = Memory.loadReferenceVolatile(base, offset);
    if (!own.contains(base) && hasRoomToLoad(attempt)) {
      loads.add(base, offset, Memory.REFERENCE | LoadLog.VOLATILE, site, 0, value);
    }
    return value;
  }

  /**
   * Returns a private copy of a range of a shared primitive array, logged as one load; or null if
   * the iteration has stored to that array, or the range is very long.
   */
  @Nullable Object copyOfRange(Object array, int from, int length, Attempt attempt) {
    if (length > MOST_COPIED_ELEMENTS
        || stores.touches(array)
        || !hasRoomToLoad(attempt)
        || !allocate((long) length * Memory.elementSize(array), attempt)) {
      return null;
    }
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, from, copy, 0, length);
    loads.add(array, from, LoadLog.RANGE, LoadLog.UNNAMED, length, copy);
    return copy;
  }

  private boolean hasRoomToLoad(Attempt attempt) {
    if (loads.ofThisIteration() >= MOST_LOADS) {
      attempt.refuse("reads too much to log");
    }
    return !attempt.failed;
  }

  void store(Object base, long offset, int size, long bits, Attempt attempt) {
    if (own.contains(base)) {
      Memory.store(base, offset, size, bits);
    } else if (hasRoomToStore(attempt)) {
      stores.put(base, offset, size, Memory.narrow(bits, size), null);
    }
  }

  void storeReference(Object base, long offset, @Nullable Object value, Attempt attempt) {
    if (own.contains(base)) {
      Memory.storeReference(base, offset, value);
    } else if (hasRoomToStore(attempt)) {
      stores.put(base, offset, Memory.REFERENCE, 0, value);
    }
  }

  /**
   * Ends {@code x += e}.
   *
   * @param kind the size, perhaps with {@link StoreLog#REAL}
   * @param stamp {@link StoreLog#stamp} as it was before {@code e}
   */
  void add(Object base, long offset, int kind, long addend, int stamp, Attempt attempt) {
    if (!hasRoomToStore(attempt)) {
      return;
    }
    if (!stores.add(base, offset, kind, addend, stamp)) {
      attempt.refuse("changes a total while working out what to add to it");
    }
  }

  private boolean hasRoomToStore(Attempt attempt) {
    if (stores.ofThisIteration() >= MOST_STORES) {
      attempt.refuse("writes too much to log");
    }
    return !attempt.failed;
  }
}
