package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.internal.machine.cache.Board;
import java.util.function.Consumer;

/** A flag that its consumers run past. See {@link SpeculativeLock} for what such code can see. */
public final class SpeculativeFlag extends SpeculativeConstruct {
  private final TxLong value = new TxLong("flag", 0);

  SpeculativeFlag(Board board) {
    super(board);
  }

  /** Sets the flag, which starts at zero. {@code tx} must be one of this machine's handles. */
  public void set(Tx tx, long newValue) {
    if (tx == Tx.plain()) {
      throw new IllegalArgumentException(
          "a plain store would wake nobody; use the machine's handle");
    }
    value.set(tx, newValue);
  }

  /**
   * Runs {@code after} as if once the flag held {@code pass}, and returns when the thread is safe.
   */
  public void await(long pass, Consumer<? super Tx> after) {
    point.runPast(value, current -> current == pass, requireNonNull(after, "after"));
  }
}
