package dev.homefree.internal.section;

import java.lang.ref.WeakReference;
import java.util.function.Supplier;

/**
 * A thread's scratch object, held weakly. A pool thread therefore pins neither this library's class
 * loader nor a large buffer; the price is a new object after a collection that finds it idle.
 *
 * @param <T> the type of the object
 */
public final class PerThread<T> {
  private final ThreadLocal<WeakReference<T>> references;
  private final Supplier<T> factory;

  @SuppressWarnings("ThreadLocalUsage") // Machines and their locks each have their own.
  public PerThread(Supplier<T> factory) {
    this.references = new ThreadLocal<>();
    this.factory = factory;
  }

  public T get() {
    WeakReference<T> reference = references.get();
    T value = reference == null ? null : reference.get();
    return value != null ? value : create();
  }

  private T create() {
    T value = factory.get();
    references.set(new WeakReference<>(value));
    return value;
  }
}
