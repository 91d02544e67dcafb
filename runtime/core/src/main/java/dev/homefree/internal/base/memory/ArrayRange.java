package dev.homefree.internal.base.memory;

/**
 * Consecutive elements of a primitive array.
 *
 * @param address of the first element
 */
public record ArrayRange(
    Slot elements, Object array, int from, int length, long address, int elementBytes) {
  public long endAddress() {
    return address + (long) length * elementBytes;
  }
}
