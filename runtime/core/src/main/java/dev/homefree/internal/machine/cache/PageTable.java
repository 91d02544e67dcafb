package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Addresses;
import org.agrona.collections.Long2LongHashMap;

/**
 * Gives out physical lines in order of first touch, so that a simulation does not depend on what
 * else the JVM has allocated. Data of a page or more is mapped by the page, which keeps its place
 * in the cache's sets; smaller data by the line.
 */
final class PageTable {

  private static final int UNMAPPED = -1;

  /** From a virtual line, or a paged one's first, to its physical line. */
  private final Long2LongHashMap mapped = new Long2LongHashMap(UNMAPPED);

  private final int lineShift;
  private final int linesPerPage;
  private int nextPage;
  private int nextSmallLine;

  // An access asks two or three times running.
  private long lastVirtual = -1;
  private int lastPhysical;

  PageTable(int lineShift) {
    this.lineShift = lineShift;
    this.linesPerPage = Addresses.PAGE_BYTES >> lineShift;
  }

  /** Synchronized for the ordinary threads that may use the machine between simulations. */
  synchronized int lineOf(long address) {
    long virtual = address >>> lineShift;
    if (virtual != lastVirtual) {
      int offset = Addresses.isPaged(address) ? (int) (virtual % linesPerPage) : 0;
      int first = (int) mapped.get(virtual - offset);
      if (first == UNMAPPED) {
        first = Addresses.isPaged(address) ? newPage() : newLine();
        mapped.put(virtual - offset, first);
      }
      lastVirtual = virtual;
      lastPhysical = first + offset;
    }
    return lastPhysical;
  }

  private int newPage() {
    return (nextPage++ * linesPerPage) & ((1 << Directory.LINE_BITS) - 1);
  }

  private int newLine() {
    if (nextSmallLine % linesPerPage == 0) {
      nextSmallLine = newPage();
    }
    return nextSmallLine++;
  }
}
