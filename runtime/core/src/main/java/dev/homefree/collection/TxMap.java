package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the maps have in common. A function given to one of these runs once for each attempt, and
 * may itself use the map.
 */
abstract class TxMap<K, V> {
  TxMap() {}

  public abstract @Nullable V get(Tx tx, K key);

  /** Returns the key's previous value, or null. */
  public abstract @Nullable V put(Tx tx, K key, V value);

  /** Returns the value removed, or null. */
  public abstract @Nullable V remove(Tx tx, K key);

  public abstract void forEach(Tx tx, BiConsumer<? super K, ? super V> action);

  public V getOrDefault(Tx tx, K key, V otherwise) {
    V value = get(tx, key);
    return value != null ? value : otherwise;
  }

  /** As {@link Map#merge}. */
  public @Nullable V merge(
      Tx tx, K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    V present = get(tx, key);
    return update(tx, key, present == null ? value : function.apply(present, value));
  }

  /** As {@link Map#compute}. */
  public @Nullable V compute(
      Tx tx, K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return update(tx, key, function.apply(key, get(tx, key)));
  }

  /** As {@link Map#computeIfAbsent}. */
  public @Nullable V computeIfAbsent(
      Tx tx, K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V present = get(tx, key);
    return present != null ? present : update(tx, key, function.apply(key));
  }

  /** As {@link Map#computeIfPresent}. */
  public @Nullable V computeIfPresent(
      Tx tx, K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V present = get(tx, key);
    return present == null ? null : update(tx, key, function.apply(key, present));
  }

  /** Removes the entries that pass the test, and returns whether there were any. */
  public boolean removeIf(Tx tx, BiPredicate<? super K, ? super V> test) {
    requireNonNull(test, "test");
    boolean[] removed = {false};
    forEach(tx, (key, value) -> removed[0] |= test.test(key, value) && remove(tx, key) != null);
    return removed[0];
  }

  private @Nullable V update(Tx tx, K key, @Nullable V value) {
    if (value == null) {
      remove(tx, key);
    } else {
      put(tx, key, value);
    }
    return value;
  }
}
