package dev.homefree.internal.machine.cache;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import org.jspecify.annotations.Nullable;

/** A long or reference cell, so that the instructions need be written only once. */
interface Operand<T extends @Nullable Object> {
  TxObject cell();

  T get(Tx tx);

  void set(Tx tx, T value);

  boolean same(T one, T other);

  record OfLong(TxLong cell) implements Operand<Long> {
    @Override
    public Long get(Tx tx) {
      return cell.get(tx);
    }

    @Override
    public void set(Tx tx, Long value) {
      cell.set(tx, value);
    }

    @Override
    public boolean same(Long one, Long other) {
      return one.equals(other);
    }
  }

  record OfRef<T extends @Nullable Object>(TxRef<T> cell) implements Operand<T> {
    @Override
    public T get(Tx tx) {
      return cell.get(tx);
    }

    @Override
    public void set(Tx tx, T value) {
      cell.set(tx, value);
    }

    @Override
    public boolean same(T one, T other) {
      return one == other;
    }
  }
}
