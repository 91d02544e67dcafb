package dev.homefree.stress;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Chunks;
import dev.homefree.machine.Machine;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A machine's chunks to race on. States are made in bulk, so they share one for each preset. */
record ChunkSubject(String name, Chunks chunks) {
  private static final int STATES_PER_TURN = 16;
  private static final AtomicInteger STATES = new AtomicInteger();

  private static final List<ChunkSubject> ALL =
      List.of(
          of("tcc", ChunkPolicy.tcc()),
          of("bulk", ChunkPolicy.bulk()),
          of("bulkSc", ChunkPolicy.bulkSc()),
          of("scalableBulk", ChunkPolicy.scalableBulk()),
          of("bulkCommit", ChunkPolicy.bulkCommit()));

  /** One access. It gets the digits that the thread has loaded so far, and returns them updated. */
  interface Step {
    long apply(Tx tx, long loaded);
  }

  private record Progress(int steps, long loaded) {}

  static ChunkSubject next() {
    return ALL.get(Math.floorMod(STATES.getAndIncrement() / STATES_PER_TURN, ALL.size()));
  }

  /** With one access in a chunk, the order between chunks is what is tested. */
  private static ChunkSubject of(String name, ChunkPolicy policy) {
    return new ChunkSubject(
        name, Machine.builder().chunks(policy.chunkAccesses(1)).build().chunks());
  }

  static Step raise(TxLong cell) {
    return (tx, loaded) -> {
      cell.set(tx, 1);
      return loaded;
    };
  }

  static Step load(TxLong cell) {
    return (tx, loaded) -> 10 * loaded + Race.linger(cell.get(tx));
  }

  /** Runs the steps in order, and returns the values loaded as decimal digits. */
  long run(Step... steps) {
    return chunks
        .run(
            new Progress(0, 0),
            at -> at.steps() == steps.length,
            (tx, at) -> new Progress(at.steps() + 1, steps[at.steps()].apply(tx, at.loaded())))
        .loaded();
  }
}
