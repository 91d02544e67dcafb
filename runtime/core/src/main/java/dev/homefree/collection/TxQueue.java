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
 * A first-in, first-out queue. It is linked, and numbers its nodes in place of a count, so adding
 * conflicts with removing only when it is nearly empty, or has a bound.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("unchecked") // Only elements of E are stored.
public final class TxQueue<E> {
  private static final int UNBOUNDED = Integer.MAX_VALUE;

  private static final TxRefField<QueueNode, @Nullable QueueNode> NEXT =
      TxRefField.<QueueNode, @Nullable QueueNode>of(
          MethodHandles.lookup(), QueueNode.class, "next", QueueNode.class);
  private static final TxRefField<QueueNode, @Nullable Object> ELEMENT =
      TxRefField.<QueueNode, @Nullable Object>of(
          MethodHandles.lookup(), QueueNode.class, "element", Object.class);

  /** The node before the first element. */
  private final TxRef<QueueNode> head;

  private final TxRef<QueueNode> tail;
  private final int capacity;

  @SuppressWarnings({"FieldCanBeFinal", "unused"}) // Reached through their handles.
  private static final class QueueNode extends TxObject {
    @Nullable Object element;
    @Nullable QueueNode next;
    final int number;

    QueueNode(@Nullable Object element, int number) {
      this.number = number;
      this.element = element;
    }
  }

  /** Makes a queue with no bound. */
  public TxQueue() {
    this(UNBOUNDED);
  }

  /** Makes a queue that holds at most so many elements. */
  public TxQueue(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1: " + capacity);
    }
    this.capacity = capacity;
    QueueNode empty = new QueueNode(null, 0);
    head = new TxRef<>("TxQueue.head", empty);
    tail = new TxRef<>("TxQueue.tail", empty);
  }

  /**
   * Adds the element.
   *
   * @throws IllegalStateException if the queue is full
   */
  public void add(Tx tx, E element) {
    if (!offer(tx, element)) {
      throw new IllegalStateException("the queue is full, with " + capacity + " elements");
    }
  }

  /** Adds the element, or returns false if the queue is full. */
  public boolean offer(Tx tx, E element) {
    requireNonNull(element, "element");
    QueueNode last = tail.get(tx);
    if (capacity != UNBOUNDED && last.number - head.get(tx).number >= capacity) {
      return false;
    }
    QueueNode added = new QueueNode(element, last.number + 1);
    NEXT.set(tx, last, added);
    tail.set(tx, added);
    return true;
  }

  /**
   * Adds the element, waiting by {@link Tx#retry} while the queue is full. It is for use in {@code
   * atomically}.
   */
  public void put(Tx tx, E element) {
    if (!offer(tx, element)) {
      tx.retry();
    }
  }

  /**
   * Removes and returns the oldest element, waiting by {@link Tx#retry} until there is one. It is
   * for use in {@code atomically}.
   */
  public E take(Tx tx) {
    E element = poll(tx);
    if (element == null) {
      tx.retry();
    }
    return requireNonNull(element);
  }

  /** Returns how many more elements fit, or {@link Integer#MAX_VALUE} if there is no bound. */
  public int remainingCapacity(Tx tx) {
    return capacity == UNBOUNDED ? UNBOUNDED : capacity - size(tx);
  }

  /** Removes and returns the oldest element, or returns null. */
  public @Nullable E poll(Tx tx) {
    QueueNode before = head.get(tx);
    QueueNode first = NEXT.get(tx, before);
    if (first == null) {
      return null;
    }
    E element = (E) ELEMENT.get(tx, first);
    ELEMENT.set(tx, first, null);
    head.set(tx, first);
    // Or whatever still referred to that node would keep every later one.
    NEXT.set(tx, before, null);
    return element;
  }

  /** Returns the oldest element, or null. */
  public @Nullable E peek(Tx tx) {
    QueueNode first = first(tx);
    return first == null ? null : (E) ELEMENT.get(tx, first);
  }

  /**
   * Visits the elements, oldest first. The action may change the queue: it gets the elements that
   * were there at first and still are.
   */
  public void forEach(Tx tx, Consumer<? super E> action) {
    requireNonNull(action, "action");
    QueueNode last = tail.get(tx);
    for (QueueNode node = head.get(tx); node != last && ELEMENT.get(tx, last) != null; ) {
      QueueNode next = NEXT.get(tx, node);
      node = next != null ? next : requireNonNull(first(tx));
      action.accept((E) requireNonNull(ELEMENT.get(tx, node)));
    }
  }

  public boolean isEmpty(Tx tx) {
    return first(tx) == null;
  }

  /** Conflicts with every change. */
  public int size(Tx tx) {
    return tail.get(tx).number - head.get(tx).number;
  }

  public void clear(Tx tx) {
    QueueNode last = tail.get(tx);
    ELEMENT.set(tx, last, null);
    head.set(tx, last);
  }

  private @Nullable QueueNode first(Tx tx) {
    return NEXT.get(tx, head.get(tx));
  }
}
