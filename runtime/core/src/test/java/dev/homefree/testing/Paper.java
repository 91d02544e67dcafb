package dev.homefree.testing;

import dev.homefree.machine.ChunkPolicy;

/** The lazy designs, for parameterized tests. */
public enum Paper {
  TCC,
  BULK,
  BULK_SC,
  DISTRIBUTED_BULK_SC,
  SCALABLE_BULK,
  BULK_COMMIT;

  public ChunkPolicy policy() {
    return switch (this) {
      case TCC -> ChunkPolicy.tcc();
      case BULK -> ChunkPolicy.bulk();
      case BULK_SC -> ChunkPolicy.bulkSc();
      case DISTRIBUTED_BULK_SC -> ChunkPolicy.bulkSc().arbiters(64);
      case SCALABLE_BULK -> ChunkPolicy.scalableBulk();
      case BULK_COMMIT -> ChunkPolicy.bulkCommit();
    };
  }
}
