package dev.homefree.internal.machine.cache;

import dev.homefree.TxLong;
import dev.homefree.TxRef;
import dev.homefree.machine.Atomics;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The atomic instructions, all in terms of one read-modify-write. */
public abstract non-sealed class Instructions implements Atomics {
  Instructions() {}

  /** Replaces the word's value with {@code next} of it, atomically, and returns the old value. */
  abstract <T extends @Nullable Object> T update(Operand<T> word, UnaryOperator<T> next);

  @Override
  public final void store(TxLong cell, long value) {
    swap(cell, value);
  }

  @Override
  public final <T extends @Nullable Object> void store(TxRef<T> cell, T value) {
    swap(cell, value);
  }

  @Override
  public final long swap(TxLong cell, long value) {
    return update(new Operand.OfLong(cell), old -> value);
  }

  @Override
  public final <T extends @Nullable Object> T swap(TxRef<T> cell, T value) {
    return update(new Operand.OfRef<>(cell), old -> value);
  }

  @Override
  public final boolean compareAndSet(TxLong cell, long expected, long value) {
    return update(new Operand.OfLong(cell), old -> old == expected ? value : old) == expected;
  }

  @Override
  public final <T extends @Nullable Object> boolean compareAndSet(
      TxRef<T> cell, T expected, T value) {
    return update(new Operand.OfRef<>(cell), old -> old == expected ? value : old) == expected;
  }

  @Override
  public final long getAndAdd(TxLong cell, long delta) {
    return update(new Operand.OfLong(cell), old -> old + delta);
  }
}
