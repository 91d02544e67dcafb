package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A first-in, first-out queue. It is linked and keeps no count, so adding conflicts with removing
 * only when it is nearly empty.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("unchecked") // Only elements of E are stored.
public final class TxQueue<E> {
  private static final TxRefField<QueueNode, @Nullable QueueNode> NEXT =
      TxRefField.<QueueNode, @Nullable QueueNode>of(
          MethodHandles.lookup(), QueueNode.class, "next", QueueNode.class);
  private static final TxRefField<QueueNode, @Nullable Object> ELEMENT =
      TxRefField.<QueueNode, @Nullable Object>of(
          MethodHandles.lookup(), QueueNode.class, "element", Object.class);

  /** The node before the first element. */
  private final TxRef<QueueNode> head;

  private final TxRef<QueueNode> tail;

  @SuppressWarnings({"FieldCanBeFinal", "unused"}) // Reached through their handles.
  private static final class QueueNode extends TxObject {
    @Nullable Object element;
    @Nullable QueueNode next;

    QueueNode(@Nullable Object element) {
      this.element = element;
    }
  }

  public TxQueue() {
    QueueNode empty = new QueueNode(null);
    head = new TxRef<>("TxQueue.head", empty);
    tail = new TxRef<>("TxQueue.tail", empty);
  }

  public void add(Tx tx, E element) {
    QueueNode added = new QueueNode(requireNonNull(element, "element"));
    NEXT.set(tx, tail.get(tx), added);
    tail.set(tx, added);
  }

  /** Removes and returns the oldest element, or returns null. */
  public @Nullable E poll(Tx tx) {
    QueueNode first = first(tx);
    if (first == null) {
      return null;
    }
    E element = (E) ELEMENT.get(tx, first);
    ELEMENT.set(tx, first, null);
    head.set(tx, first);
    return element;
  }

  /** Returns the oldest element, or null. */
  public @Nullable E peek(Tx tx) {
    QueueNode first = first(tx);
    return first == null ? null : (E) ELEMENT.get(tx, first);
  }

  /** Visits the elements, oldest first. */
  public void forEach(Tx tx, Consumer<? super E> action) {
    requireNonNull(action, "action");
    for (QueueNode node = first(tx); node != null; node = NEXT.get(tx, node)) {
      action.accept((E) requireNonNull(ELEMENT.get(tx, node)));
    }
  }

  public boolean isEmpty(Tx tx) {
    return first(tx) == null;
  }

  /** Counts the elements, and so conflicts with every change. */
  public int size(Tx tx) {
    int[] count = {0};
    forEach(tx, element -> count[0]++);
    return count[0];
  }

  public void clear(Tx tx) {
    QueueNode empty = new QueueNode(null);
    head.set(tx, empty);
    tail.set(tx, empty);
  }

  private @Nullable QueueNode first(Tx tx) {
    return NEXT.get(tx, head.get(tx));
  }
}
