package dev.homefree.machine;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A machine with chunks, on which one commit can be forced into the middle of another chunk. */
abstract class ChunkFixture {
  static final Tx PLAIN = Tx.plain();

  final TxLong x = new TxLong("x", 0);
  final TxLong y = new TxLong("y", 0);
  final long[] words = new long[8];
  final TxLongArray line = TxLongArray.wrap(words);
  Machine machine;
  Chunks chunks;

  void use(ChunkPolicy policy) {
    use(Machine.builder().profile(Profile.ideal()).chunks(policy));
  }

  void use(Machine.Builder builder) {
    machine = builder.build();
    chunks = machine.chunks();
  }

  void commitElsewhere(Consumer<Tx> body) {
    Actor.elsewhere(() -> chunks.transaction(body));
  }

  /**
   * Commits {@code intruder} when the first attempt of {@code body} has ended, and returns how
   * often that ran.
   */
  int runsOf(Consumer<Tx> body, Consumer<Tx> intruder) {
    AtomicInteger runs = new AtomicInteger();
    chunks.transaction(
        tx -> {
          body.accept(tx);
          if (runs.incrementAndGet() == 1) {
            commitElsewhere(intruder);
          }
        });
    return runs.get();
  }

  static void increment(Tx tx, TxLong cell) {
    cell.set(tx, cell.get(tx) + 1);
  }
}
