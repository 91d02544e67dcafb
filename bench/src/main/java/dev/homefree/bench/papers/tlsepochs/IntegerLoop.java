package dev.homefree.bench.papers.tlsepochs;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.tls.Iteration;
import dev.homefree.bench.papers.tls.Loop;

/**
 * Short epochs that probe a hash table, each with one of the dependences that the thesis treats.
 */
enum IntegerLoop implements Loop {
  /** Only the table's rare collisions. */
  HASHING,
  /** Neighbouring epochs write neighbouring words. */
  FALSE_SHARING,
  /** A count that is read first, and written last with a fixed stride. */
  COUNTER,
  /** A flag that is read first and written last, and seldom changes. */
  FLAG,
  /** An unpredictable value that every epoch updates as it ends. */
  CHECKSUM;

  /** The thesis's mean epoch, at one instruction a cycle. */
  private static final int EPOCH_CYCLES = 770;

  private static final int PROBES = 4;
  private static final int EPOCHS_PER_FLAG_CHANGE = 100;
  private static final int TABLE_WORDS = 2048;
  private static final int SCALAR = TABLE_WORDS;

  @Override
  public String label() {
    return Names.of(this);
  }

  @Override
  public int words(int iterations) {
    return TABLE_WORDS + iterations;
  }

  @Override
  public void run(Iteration epoch) {
    long scalar = this == COUNTER || this == FLAG ? epoch.load(SCALAR) : 0;
    for (int probe = 0; probe < PROBES; probe++) {
      epoch.load(epoch.draw(TABLE_WORDS));
    }
    epoch.compute(epoch.around(EPOCH_CYCLES));
    switch (this) {
      case HASHING -> epoch.update(epoch.draw(TABLE_WORDS));
      case FALSE_SHARING -> epoch.store(TABLE_WORDS + epoch.index(), epoch.index() + 1L);
      case COUNTER -> epoch.store(SCALAR, scalar + 1);
      case FLAG -> epoch.store(SCALAR, epoch.index() / EPOCHS_PER_FLAG_CHANGE);
      case CHECKSUM -> epoch.update(SCALAR);
    }
  }

  /** The instructions that the thesis's compiler adds to manage epochs. */
  @Override
  public double overhead() {
    return 0.2;
  }
}
