package dev.homefree.bench.run.scheme;

import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** How chunks commit: TCC's token, or a value of {@code --commit}. */
public enum CommitKind {
  TOKEN,
  ARBITER,
  SCALABLEBULK,
  BULKCOMMIT;

  /** The values of {@code --commit}. */
  public static final List<CommitKind> OF_BULK = List.of(ARBITER, SCALABLEBULK, BULKCOMMIT);

  ChunkPolicy policy() {
    return switch (this) {
      case TOKEN -> ChunkPolicy.tcc();
      case ARBITER -> ChunkPolicy.bulk();
      case SCALABLEBULK -> ChunkPolicy.scalableBulk();
      case BULKCOMMIT -> ChunkPolicy.bulkCommit();
    };
  }
}
