package dev.homefree.internal.base.section;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A thread's scratch object, held weakly. A pool thread therefore pins neither this library's class
 * loader nor a large buffer; the price is a new object after a collection that finds it idle.
 *
 * @param <T> the type of the object
 */
public final class PerThread<T> {
  /**
   * Set on threads that must keep every object: a new one has new addresses, so a replay would
   * differ.
   */
  private static final ThreadLocal<List<Object>> PINNED = new ThreadLocal<>();

  private final ThreadLocal<WeakReference<T>> references;
  private final Supplier<T> factory;

  @SuppressWarnings("ThreadLocalUsage") // Machines and their locks each have their own.
  public PerThread(Supplier<T> factory) {
    this.references = new ThreadLocal<>();
    this.factory = factory;
  }

  /** Runs the task, holding strongly whatever objects are made for this thread meanwhile. */
  public static void pinning(Runnable task) {
    PINNED.set(new ArrayList<>());
    try {
      task.run();
    } finally {
      PINNED.remove();
    }
  }

  public T get() {
    WeakReference<T> reference = references.get();
    T value = reference == null ? null : reference.get();
    return value != null ? value : create();
  }

  private T create() {
    T value = factory.get();
    references.set(new WeakReference<>(value));
    List<Object> pinned = PINNED.get();
    if (pinned != null) {
      pinned.add(value);
    }
    return value;
  }
}
