package dev.homefree;

/**
 * A body that has no result, and may throw a checked exception.
 *
 * @param <X> what it throws; the compiler infers {@link RuntimeException} if it throws nothing
 *     checked
 */
@FunctionalInterface
public interface TxAction<X extends Exception> {
  void run(Tx tx) throws X;
}
