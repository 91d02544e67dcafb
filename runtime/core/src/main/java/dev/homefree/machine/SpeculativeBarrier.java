package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.internal.base.section.ExplicitHolds;
import dev.homefree.internal.machine.cache.Board;
import java.util.function.Consumer;

/**
 * A barrier that early threads run past. See {@link SpeculativeLock} for what such code can see.
 */
public final class SpeculativeBarrier extends SpeculativeConstruct {
  private final Board board;
  private final int parties;
  private final TxLong arrivals = new TxLong("barrier.arrivals", 0);
  private final TxLong opened = new TxLong("barrier.opened", 0);

  SpeculativeBarrier(Board board, int parties) {
    super(board);
    this.board = board;
    this.parties = Settings.inRange("parties", parties, 1, Integer.MAX_VALUE);
  }

  /**
   * Arrives, once, runs {@code after} as if all parties had, and returns when they have. With
   * nothing to do after, it is an ordinary barrier.
   */
  public void arrive(Consumer<? super Tx> after) {
    requireNonNull(after, "after");
    ExplicitHolds.stopSpeculating();
    long arrival = board.cpu().getAndAdd(arrivals, 1);
    long round = arrival / parties;
    if (arrival % parties == parties - 1) {
      board.cpu().getAndAdd(opened, 1);
    }
    point.runPast(opened, rounds -> rounds > round, after);
  }
}
