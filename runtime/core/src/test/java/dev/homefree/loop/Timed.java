package dev.homefree.loop;

import dev.homefree.Epoch;
import dev.homefree.LoopEvent;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * A machine's loop on the simulated clock, where an iteration says when each of its accesses
 * happens.
 */
abstract class Timed {
  static final Tx PLAIN = Tx.plain();

  /** So long that no access's own time matters. */
  static final long TICK = 10_000;

  final TxLong x = new TxLong("x", 0);
  final TxLong seen = new TxLong("seen", -1);
  Machine machine = machineOf(Profile.ideal());
  SpeculativeLoop loop;
  int[] runs;

  static Machine machineOf(Profile profile) {
    return Machine.builder().profile(profile).simulatedClock(true).build();
  }

  LoopBuilder coherence() {
    return machine.loopBuilder();
  }

  LoopBuilder table() {
    return machine.loopBuilder().detector(LoopBuilder.Detector.TABLE);
  }

  /** Goes on at that tick, or at once if it has passed. */
  void at(long tick) {
    machine.cpu().compute(Math.max(0, tick * TICK - machine.cycles()));
    // Lets the others catch up.
    new TxLong(0).get(machine.tx());
  }

  /** Runs an iteration that holds the token until tick 10, and then the given ones. */
  void behindHead(LoopBuilder builder, List<Consumer<Epoch>> later) {
    run(
        builder,
        later.size() + 1,
        (epoch, i) -> {
          if (i == 0) {
            at(10);
          } else {
            later.get(i - 1).accept(epoch);
          }
        });
  }

  /** Runs the loop, counting each iteration's runs, and returns its cycles. */
  long run(LoopBuilder builder, int iterations, ObjIntConsumer<Epoch> body) {
    loop = builder.build();
    runs = new int[iterations];
    return machine.simulate(
        1,
        thread ->
            loop.forRange(
                0,
                iterations,
                (epoch, i) -> {
                  runs[i]++;
                  body.accept(epoch, i);
                }));
  }

  Consumer<Epoch> storeAt(long tick, long value) {
    return epoch -> {
      at(tick);
      x.set(epoch, value);
    };
  }

  Consumer<Epoch> loadAt(long tick) {
    return epoch -> {
      at(tick);
      seen.set(epoch, x.get(epoch));
    };
  }

  long count(LoopEvent event) {
    return loop.statistics().count(event);
  }
}
