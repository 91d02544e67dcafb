package dev.homefree.internal.base.memory;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The stores of one attempt, last value per location, found again by an open-addressed index. It
 * belongs to one thread and is reused, so it allocates only to grow.
 */
public final class WriteBuffer {
  public static final int ABSENT = -1;

  private static final int INITIAL_ENTRIES = 16;
  private static final int REFS_PER_ENTRY = 3;
  private static final int SLOT = 0;
  private static final int BASE = 1;
  private static final int VALUE = 2;

  private int size;

  /** Entries before this one keep their values; another store to their location adds an entry. */
  private int sealed;

  /** One bit per address hash, so that most loads skip the index. */
  private long summary;

  // Empty until the first store: most threads never buffer one.
  private long[] addresses = {};
  private long[] bits = {};
  private int[] indexes = {};
  private @Nullable Object[] refs = {};

  /** Entry numbers plus one; zero is a free bucket. At most half full. */
  private int[] buckets = {};

  public int size() {
    return size;
  }

  public long addressAt(int entry) {
    return addresses[entry];
  }

  public Location locationAt(int entry) {
    return new Location(
        (Slot) requireNonNull(refs[entry * REFS_PER_ENTRY + SLOT]), baseAt(entry), indexes[entry]);
  }

  public long bitsAt(int entry) {
    return bits[entry];
  }

  public @Nullable Object refAt(int entry) {
    return refs[entry * REFS_PER_ENTRY + VALUE];
  }

  /** Returns the location's entry, or {@link #ABSENT}. */
  public int find(Object base, long address) {
    return mayHave(address) ? buckets[bucketOf(base, address)] - 1 : ABSENT;
  }

  public boolean mayHave(long address) {
    return summary != 0 && (summary & summaryBit(address)) != 0;
  }

  public void put(
      Slot slot, Object base, int index, long address, long value, @Nullable Object ref) {
    if (size == addresses.length) {
      grow();
    }
    int bucket = bucketOf(base, address);
    long summaryBit = summaryBit(address);
    // No calls from here on, so that a stack overflow cannot leave half an entry.
    int entry = buckets[bucket] - 1;
    if (entry < sealed) {
      entry = size++;
      buckets[bucket] = size;
      summary |= summaryBit;
      addresses[entry] = address;
      indexes[entry] = index;
      refs[entry * REFS_PER_ENTRY + SLOT] = slot;
      refs[entry * REFS_PER_ENTRY + BASE] = base;
    }
    bits[entry] = value;
    refs[entry * REFS_PER_ENTRY + VALUE] = ref;
  }

  /** Makes the write-back skip the location's store. Loads still find it. */
  public void cancel(Object base, long address) {
    refs[find(base, address) * REFS_PER_ENTRY + SLOT] = null;
  }

  /** Makes the stores so far a group that can be written back alone, and returns their number. */
  public int seal() {
    sealed = size;
    return size;
  }

  /** Forgets the stores made since {@link #seal} returned {@code count}. */
  public void truncate(int count) {
    Arrays.fill(refs, count * REFS_PER_ENTRY, size * REFS_PER_ENTRY, null);
    Arrays.fill(buckets, 0);
    size = count;
    sealed = count;
    for (int entry = 0; entry < size; entry++) {
      buckets[bucketOf(baseAt(entry), addresses[entry])] = entry + 1;
    }
  }

  /** Performs the stores, plainly. Ordering them is the caller's business. */
  public void writeBack() {
    for (int entry = 0; entry < size; entry++) {
      writeBack(entry);
    }
  }

  public void writeBack(int entry) {
    Slot slot = (Slot) refs[entry * REFS_PER_ENTRY + SLOT];
    if (slot != null) {
      slot.store(baseAt(entry), indexes[entry], bits[entry], refAt(entry));
    }
  }

  /** Forgets the stores, and with them every reference to the user's objects. */
  public void clear() {
    if (sealed > 0) {
      // A location's later entry has taken over its earlier one's bucket, so the order below fails.
      Arrays.fill(buckets, 0);
      sealed = 0;
    }
    // Newest first: an entry's probe sequence passes only through older entries.
    while (size > 0) {
      int entry = size - 1;
      buckets[bucketOf(baseAt(entry), addresses[entry])] = 0;
      size = entry;
      refs[entry * REFS_PER_ENTRY + SLOT] = null;
      refs[entry * REFS_PER_ENTRY + BASE] = null;
      refs[entry * REFS_PER_ENTRY + VALUE] = null;
    }
    summary = 0;
  }

  private Object baseAt(int entry) {
    return requireNonNull(refs[entry * REFS_PER_ENTRY + BASE]);
  }

  private static long summaryBit(long address) {
    return 1L << (Addresses.hash(address) >>> 26);
  }

  private int bucketOf(Object base, long address) {
    return bucketIn(buckets, base, address);
  }

  /** Returns the bucket that holds the location, or the free one where it belongs. */
  private int bucketIn(int[] table, Object base, long address) {
    int mask = table.length - 1;
    int bucket = Addresses.hash(address) >>> Integer.numberOfLeadingZeros(mask);
    for (; table[bucket] != 0; bucket = (bucket + 1) & mask) {
      int entry = table[bucket] - 1;
      if (addresses[entry] == address && refs[entry * REFS_PER_ENTRY + BASE] == base) {
        break;
      }
    }
    return bucket;
  }

  /** Replaces {@code addresses} last: its length says that the rest have grown. */
  private void grow() {
    int capacity = Math.max(INITIAL_ENTRIES, 2 * size);
    int[] table = new int[2 * capacity];
    for (int entry = 0; entry < size; entry++) {
      table[bucketIn(table, baseAt(entry), addresses[entry])] = entry + 1;
    }
    buckets = table;
    bits = Arrays.copyOf(bits, capacity);
    indexes = Arrays.copyOf(indexes, capacity);
    refs = Arrays.copyOf(refs, capacity * REFS_PER_ENTRY);
    addresses = Arrays.copyOf(addresses, capacity);
  }
}
