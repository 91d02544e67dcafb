package dev.homefree.machine;

import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.sync.SyncPoint;

/** The counts that a speculative lock, flag and barrier all keep. */
abstract class SpeculativeConstruct {
  final SyncPoint point;

  SpeculativeConstruct(Board board) {
    point = new SyncPoint(board);
  }

  /** Returns how many calls were safe from their last start. */
  public long safeCalls() {
    return point.safe.sum();
  }

  /** Returns how many calls kept work that they had done speculatively. */
  public long speculativeCalls() {
    return point.speculated.sum();
  }

  public long squashes() {
    return point.squashed.sum();
  }
}
