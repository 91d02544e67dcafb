package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.Epoch;
import dev.homefree.TxDouble;
import dev.homefree.TxLong;
import dev.homefree.TxRef;
import dev.homefree.internal.base.memory.Unshared;
import dev.homefree.internal.base.section.ThreadState;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The handle of a loop that is running sequentially. Everything is done at once, and in place. */
public final class SoloEpoch extends Unshared implements Epoch {
  private final ThreadState state;
  private final int steps;
  private int effectsAtStart;

  /**
   * Whether the whole batch is over in microseconds. An interrupt can then wait for its end, and
   * the JIT is spared a volatile load in each iteration.
   */
  boolean brief;

  // Of the running iteration.
  long index;
  boolean exiting;

  SoloEpoch(ThreadState state, int steps) {
    this.state = state;
    this.steps = steps;
    open();
  }

  void open() {
    goDirect();
  }

  void expire() {
    close();
  }

  void start(long first) {
    index = first;
    effectsAtStart = state.effectCount();
  }

  /** Goes on to the next iteration, unless the last has left something to be done. */
  boolean advance(long next, long end) {
    if (next >= end || needsAttention() || Thread.currentThread().isInterrupted()) {
      return false;
    }
    index = next;
    return true;
  }

  boolean needsAttention() {
    return exiting || state.effectCount() != effectsAtStart;
  }

  @Override
  public long index() {
    checkUsable();
    return Math.floorDiv(index, steps);
  }

  @Override
  public void exitLoop() {
    checkUsable();
    exiting = true;
  }

  @Override
  public void afterCommit(Runnable action) {
    checkUsable();
    state.afterCommit(action);
  }

  @Override
  public void awaitHomefree() {
    checkUsable();
  }

  @Override
  public void irrevocable() {
    checkUsable();
  }

  @Override
  public void poll() {
    checkUsable();
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return false;
  }

  @Override
  public <T extends @Nullable Object> T escape(Supplier<T> action, Consumer<? super T> undo) {
    requireNonNull(undo, "undo");
    checkUsable();
    return action.get();
  }

  @Override
  public long await(TxLong cell) {
    return cell.get(this);
  }

  @Override
  public double await(TxDouble cell) {
    return cell.get(this);
  }

  @Override
  public <T extends @Nullable Object> T await(TxRef<T> cell) {
    return cell.get(this);
  }

  @Override
  public void signal(TxLong cell, long value) {
    cell.set(this, value);
  }

  @Override
  public void signal(TxDouble cell, double value) {
    cell.set(this, value);
  }

  @Override
  public <T extends @Nullable Object> void signal(TxRef<T> cell, T value) {
    cell.set(this, value);
  }

  @Override
  public void reduce(TxLong cell, long operand, LongBinaryOperator operator) {
    cell.set(this, operator.applyAsLong(cell.get(this), operand));
  }

  @Override
  public void reduce(TxDouble cell, double operand, DoubleBinaryOperator operator) {
    cell.set(this, operator.applyAsDouble(cell.get(this), operand));
  }

  @Override
  public <T extends @Nullable Object> void reduce(
      TxRef<T> cell, T operand, BinaryOperator<T> operator) {
    cell.set(this, operator.apply(cell.get(this), operand));
  }
}
