package dev.homefree.internal.machine.cache;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The loads of a thread that has no core, which go straight to the directory. */
final class UncachedLoads {
  private final Board board;

  /** Told of each line before it is read, while the thread prepares to sleep. */
  @Nullable IntConsumer watcher;

  private boolean prepared;

  UncachedLoads(Board board) {
    this.board = board;
  }

  void prepare(int line, @Nullable Touch touch) {
    if (watcher != null) {
      watcher.accept(line);
    }
    if (watcher != null || !board.directory.isUnowned(line)) {
      board.shareWithoutCache(line, touch);
    }
    prepared = true;
  }

  /** A read made before the owner was recalled may predate a commit that it should have aborted. */
  boolean confirm(int line) {
    boolean ready = prepared;
    prepared = false;
    return ready && board.directory.isUnowned(line);
  }
}
