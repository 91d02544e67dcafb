package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxInt;
import dev.homefree.TxRef;
import dev.homefree.TxRefArray;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A binary heap, least element first. Every change conflicts with every other. All comparisons come
 * before the first store, so one that throws leaves the heap as it was.
 *
 * @param <E> the type of the elements
 */
public final class TxPriorityQueue<E> {
  private static final int INITIAL_PLACES = 16;
  private static final int MAX_PLACES = 1 << 30;

  /** Places count from here, so that a place's parent is half of it. */
  private static final int ROOT = 1;

  private final Comparator<? super E> order;
  private final TxRef<TxRefArray<@Nullable Object>> places =
      new TxRef<>("TxPriorityQueue.array", newPlaces(INITIAL_PLACES));
  private final TxInt size = new TxInt("TxPriorityQueue.size", 0);

  /** Makes a heap in the elements' natural order. */
  public TxPriorityQueue() {
    this(NaturalOrder.of());
  }

  public TxPriorityQueue(Comparator<? super E> order) {
    this.order = requireNonNull(order, "order");
  }

  public void add(Tx tx, E element) {
    requireNonNull(element, "element");
    TxRefArray<@Nullable Object> heap = places.get(tx);
    int last = size.get(tx) + 1;
    if (last == ROOT) {
      // An element that cannot be compared fails here, not at the next insertion.
      int unused = order.compare(element, element);
    }
    int target = last;
    while (target > ROOT && order.compare(element, at(tx, heap, target / 2)) < 0) {
      target /= 2;
    }
    if (last == heap.length()) {
      heap = grow(tx, heap);
    }
    for (int place = last; place > target; place /= 2) {
      heap.set(tx, place, at(tx, heap, place / 2));
    }
    heap.set(tx, target, element);
    size.set(tx, last);
  }

  /** Removes and returns the least element, or returns null. */
  public @Nullable E poll(Tx tx) {
    int last = size.get(tx);
    if (last == 0) {
      return null;
    }
    TxRefArray<@Nullable Object> heap = places.get(tx);
    E carried = at(tx, heap, last);
    if (last > ROOT) {
      // The last element takes its place, and each one above that moves up; the root comes out.
      for (int place = placeFor(tx, heap, carried, last); place >= ROOT; place /= 2) {
        E displaced = at(tx, heap, place);
        heap.set(tx, place, carried);
        carried = displaced;
      }
    }
    heap.set(tx, last, null);
    size.set(tx, last - 1);
    return carried;
  }

  /** Returns where the element would sink to from the root, among the places before {@code end}. */
  private int placeFor(Tx tx, TxRefArray<@Nullable Object> heap, E element, int end) {
    int place = ROOT;
    for (int child = 2 * place; child < end; child = 2 * place) {
      E least = at(tx, heap, child);
      E sibling = child + 1 < end ? at(tx, heap, child + 1) : null;
      if (sibling != null && order.compare(sibling, least) < 0) {
        least = sibling;
        child++;
      }
      if (order.compare(element, least) <= 0) {
        break;
      }
      place = child;
    }
    return place;
  }

  /** Returns the least element, or null. */
  public @Nullable E peek(Tx tx) {
    return isEmpty(tx) ? null : at(tx, places.get(tx), ROOT);
  }

  public boolean isEmpty(Tx tx) {
    return size(tx) == 0;
  }

  public int size(Tx tx) {
    return size.get(tx);
  }

  public void clear(Tx tx) {
    places.set(tx, newPlaces(INITIAL_PLACES));
    size.set(tx, 0);
  }

  @SuppressWarnings("unchecked") // Only elements of E are stored.
  private E at(Tx tx, TxRefArray<@Nullable Object> heap, int place) {
    return (E) requireNonNull(heap.get(tx, place));
  }

  private TxRefArray<@Nullable Object> grow(Tx tx, TxRefArray<@Nullable Object> full) {
    if (full.length() == MAX_PLACES) {
      throw new IllegalStateException("a heap holds fewer than " + MAX_PLACES + " elements");
    }
    TxRefArray<@Nullable Object> larger = newPlaces(2 * full.length());
    for (int place = ROOT; place < full.length(); place++) {
      larger.set(Tx.plain(), place, full.get(tx, place));
    }
    places.set(tx, larger);
    return larger;
  }

  private TxRefArray<@Nullable Object> newPlaces(int length) {
    return new TxRefArray<@Nullable Object>("TxPriorityQueue.heap", length);
  }
}
