package dev.homefree;

import dev.homefree.internal.base.memory.Addresses;
import java.util.Map;
import java.util.TreeMap;

/**
 * A fresh range of simulated memory in which data is placed by hand, to provoke or avoid false
 * sharing and set conflicts. Lines are 64 bytes and the range starts on a line; a range of 4 KB or
 * more starts on a 4 KB boundary, and so in the first cache set.
 *
 * <pre>{@code
 * var layout = new Layout(64);
 * var hits = layout.place(0, new TxLong("hits", 0));
 * var misses = layout.place(8, new TxLong("misses", 0)); // the same line
 * }</pre>
 */
public final class Layout {
  private static final long MAX_BYTES = 1L << 30;

  private final long bytes;
  private final int firstWord;
  private final TreeMap<Long, Long> endByOffset = new TreeMap<>();

  /** Reserves {@code bytes} of addresses, at most 1 GB. No real memory is set aside. */
  public Layout(long bytes) {
    if (bytes <= 0 || bytes > MAX_BYTES) {
      throw new IllegalArgumentException("bytes must be 1 to " + MAX_BYTES + ": " + bytes);
    }
    this.bytes = bytes;
    this.firstWord = Addresses.reserve(bytes);
  }

  /**
   * Gives {@code data} the address {@code offset} bytes into this range, and returns it. A cell or
   * a field takes eight bytes; an array element, four or eight.
   *
   * @throws IllegalArgumentException if the offset is not a multiple of eight, or the data would
   *     overlap other data or leave the range, or is an array made by {@code wrap}
   * @throws IllegalStateException if the data has an address already
   */
  public synchronized <T extends TxObject> T place(long offset, T data) {
    long size = data.simulatedBytes();
    if (offset < 0 || offset % Long.BYTES != 0 || offset > bytes - size) {
      throw new IllegalArgumentException(
          "offset %d must be a multiple of 8 that leaves room for %d of the layout's %d bytes"
              .formatted(offset, size, bytes));
    }
    Map.Entry<Long, Long> before = endByOffset.lowerEntry(offset + size);
    if (before != null && before.getValue() > offset) {
      throw new IllegalArgumentException(
          "offset " + offset + " overlaps the data placed at " + before.getKey());
    }
    if (!data.placeAt(firstWord + (int) (offset / Long.BYTES))) {
      throw new IllegalStateException("the data has an address already; place it before first use");
    }
    endByOffset.put(offset, offset + size);
    return data;
  }
}
