package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.Epoch;
import dev.homefree.Tx;
import dev.homefree.TxDouble;
import dev.homefree.TxLong;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Forwarding and reductions for each kind of cell, in terms of three steps that know no kinds. */
public abstract non-sealed class EpochAccess extends SectionAccess implements Epoch {
  private static final Slot CELLS = new CellValues();

  // Of the running iteration.
  long index;
  int steps = 1;
  boolean exiting;

  EpochAccess(ThreadState state) {
    super(state);
    keepOutOfLine();
  }

  /** Waits for an earlier epoch's signal, or returns null if the cell is just to be read. */
  abstract Outbox.@Nullable Signal receive(TxObject cell, Slot cells);

  /** Passes on a value that has just been stored. */
  abstract void send(TxObject cell, long bits, @Nullable Object ref);

  @Override
  public final long index() {
    checkUsable();
    return Math.floorDiv(index, steps);
  }

  /** Notes how to take back a speculative attempt's escaped action. */
  abstract void addUndo(Runnable undo);

  @Override
  public final <T extends @Nullable Object> T escape(Supplier<T> action, Consumer<? super T> undo) {
    requireNonNull(undo, "undo");
    poll();
    if (!isSpeculative()) {
      return action.get();
    }
    List<T> result = new ArrayList<>();
    ThreadState.current().runOutsideSections(() -> result.add(action.get()));
    addUndo(() -> ThreadState.current().runOutsideSections(() -> undo.accept(result.get(0))));
    return result.get(0);
  }

  @Override
  public final void exitLoop() {
    checkUsable();
    exiting = true;
  }

  @Override
  public final void irrevocable() {
    awaitHomefree();
  }

  @Override
  public final long await(TxLong cell) {
    Outbox.Signal signal = receive(cell, CELLS);
    return signal == null ? cell.get(this) : signal.bits();
  }

  @Override
  public final double await(TxDouble cell) {
    Outbox.Signal signal = receive(cell, CELLS);
    return signal == null ? cell.get(this) : Double.longBitsToDouble(signal.bits());
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // It was signalled for this very cell.
  public final <T extends @Nullable Object> T await(TxRef<T> cell) {
    Outbox.Signal signal = receive(cell, CELLS);
    return signal == null ? cell.get(this) : (T) signal.ref();
  }

  @Override
  public final void signal(TxLong cell, long value) {
    cell.set(this, value);
    send(cell, value, null);
  }

  @Override
  public final void signal(TxDouble cell, double value) {
    cell.set(this, value);
    send(cell, Double.doubleToRawLongBits(value), null);
  }

  @Override
  public final <T extends @Nullable Object> void signal(TxRef<T> cell, T value) {
    cell.set(this, value);
    send(cell, 0, value);
  }

  @Override
  public final void reduce(TxLong cell, long operand, LongBinaryOperator operator) {
    defer(cell, cell.address(), tx -> cell.set(tx, operator.applyAsLong(cell.get(tx), operand)));
  }

  @Override
  public final void reduce(TxDouble cell, double operand, DoubleBinaryOperator operator) {
    defer(cell, cell.address(), tx -> cell.set(tx, operator.applyAsDouble(cell.get(tx), operand)));
  }

  @Override
  public final <T extends @Nullable Object> void reduce(
      TxRef<T> cell, T operand, BinaryOperator<T> operator) {
    defer(cell, cell.address(), tx -> cell.set(tx, operator.apply(cell.get(tx), operand)));
  }

  /** Reads cells again, to check what was forwarded. */
  private static final class CellValues implements Slot {
    @Override
    public long loadBits(Object base, int index) {
      return base instanceof TxLong cell
          ? cell.get(Tx.plain())
          : Double.doubleToRawLongBits(((TxDouble) base).get(Tx.plain()));
    }

    @Override
    public @Nullable Object loadRef(Object base, int index) {
      return ((TxRef<?>) base).get(Tx.plain());
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      throw new AssertionError("only loads are checked");
    }

    @Override
    public String describe(Object base, int index) {
      return base.toString();
    }
  }
}
