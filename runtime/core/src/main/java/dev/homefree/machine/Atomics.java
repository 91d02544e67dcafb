package dev.homefree.machine;

import dev.homefree.TxLong;
import dev.homefree.TxRef;
import dev.homefree.internal.machine.cache.Instructions;
import org.jspecify.annotations.Nullable;

/**
 * A processor's stores and atomic read-modify-write instructions. References compare by identity.
 */
public sealed interface Atomics permits Cpu, Instructions {
  void store(TxLong cell, long value);

  <T extends @Nullable Object> void store(TxRef<T> cell, T value);

  /** Stores {@code value} and returns what was there. */
  long swap(TxLong cell, long value);

  /** Stores {@code value} and returns what was there. */
  <T extends @Nullable Object> T swap(TxRef<T> cell, T value);

  /** As on x86, even a failure takes the line for writing. */
  boolean compareAndSet(TxLong cell, long expected, long value);

  /** As on x86, even a failure takes the line for writing. */
  <T extends @Nullable Object> boolean compareAndSet(TxRef<T> cell, T expected, T value);

  long getAndAdd(TxLong cell, long delta);
}
