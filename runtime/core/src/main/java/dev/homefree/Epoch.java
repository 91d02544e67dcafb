package dev.homefree;

import dev.homefree.internal.base.loop.EpochAccess;
import dev.homefree.internal.base.loop.SoloEpoch;
import dev.homefree.internal.base.memory.Access;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The handle of one iteration of a {@link SpeculativeLoop}. Like any {@link Tx}, it belongs to its
 * thread, and the iteration may run more than once.
 *
 * <p>{@code await}, {@code signal} and {@code reduce} mean exactly the {@code get} and {@code set}
 * that they stand for. They change only how the loop is run, so they cannot make it wrong.
 */
public sealed interface Epoch extends Tx permits EpochAccess, SoloEpoch {
  /** Returns this iteration's index. A while loop and a list count from zero. */
  long index();

  /** Makes this iteration the loop's last, as {@code break} at its end would. It returns. */
  void exitLoop();

  /**
   * Waits until every earlier iteration has committed, restarting the body if need be. The code
   * after this call runs exactly once, in the loop's order. {@link #irrevocable} does the same.
   */
  void awaitHomefree();

  /**
   * Unwinds this attempt if it is known to be doomed. Every tracked access does so too, so only a
   * long computation on values that were read needs to call this.
   */
  void poll();

  /**
   * Runs {@code action} once, after this iteration's stores and before any of the next one's.
   * Actions run one at a time and in the loop's order, on any of the loop's threads. If one throws,
   * this iteration's others still run and the loop ends with that exception. In a loop inside an
   * iteration, that iteration first waits until it is homefree.
   */
  @Override
  void afterCommit(Runnable action);

  /**
   * Runs {@code action} at once and for real, outside the speculation, and returns its result. If
   * this attempt is thrown away, {@code undo} is given that result. It suits things such as
   * allocation, whose order does not matter: both must be thread-safe and touch no tracked data,
   * and the arguments may be stale.
   */
  <T extends @Nullable Object> T escape(Supplier<T> action, Consumer<? super T> undo);

  /** Gets the cell, first waiting for the previous iteration to {@code signal} it or to end. */
  long await(TxLong cell);

  /** Gets the cell, first waiting for the previous iteration to {@code signal} it or to end. */
  double await(TxDouble cell);

  /** Gets the cell, first waiting for the previous iteration to {@code signal} it or to end. */
  <T extends @Nullable Object> T await(TxRef<T> cell);

  /** Sets the cell, and hands the value at once to the next iteration's {@code await}. */
  void signal(TxLong cell, long value);

  /** Sets the cell, and hands the value at once to the next iteration's {@code await}. */
  void signal(TxDouble cell, double value);

  /** Sets the cell, and hands the value at once to the next iteration's {@code await}. */
  <T extends @Nullable Object> void signal(TxRef<T> cell, T value);

  /**
   * Sets the cell to {@code operator(cell, operand)}, without depending on earlier iterations. The
   * operator is applied later, in the loop's order: it need not be associative, but must be pure.
   */
  void reduce(TxLong cell, long operand, LongBinaryOperator operator);

  /** The same for a double. The result is the sequential loop's, to the last bit. */
  void reduce(TxDouble cell, double operand, DoubleBinaryOperator operator);

  /** The same for a reference. */
  <T extends @Nullable Object> void reduce(TxRef<T> cell, T operand, BinaryOperator<T> operator);

  /** The same for an element of an array. */
  default void reduce(TxLongArray array, int index, long operand, LongBinaryOperator operator) {
    array.reduce((Access) this, index, operand, operator);
  }

  /** The same for an element of an array. */
  default void reduce(TxIntArray array, int index, int operand, IntBinaryOperator operator) {
    array.reduce((Access) this, index, operand, operator);
  }

  /** The same for an element of an array. */
  default void reduce(
      TxDoubleArray array, int index, double operand, DoubleBinaryOperator operator) {
    array.reduce((Access) this, index, operand, operator);
  }

  /** The same for an element of an array. */
  default <T extends @Nullable Object> void reduce(
      TxRefArray<T> array, int index, T operand, BinaryOperator<T> operator) {
    array.reduce((Access) this, index, operand, operator);
  }
}
