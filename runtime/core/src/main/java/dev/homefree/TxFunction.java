package dev.homefree;

import org.jspecify.annotations.Nullable;

/**
 * A body that has a result, and may throw a checked exception.
 *
 * @param <T> the result
 * @param <X> what it throws; the compiler infers {@link RuntimeException} if it throws nothing
 *     checked
 */
@FunctionalInterface
public interface TxFunction<T extends @Nullable Object, X extends Exception> {
  T apply(Tx tx) throws X;
}
