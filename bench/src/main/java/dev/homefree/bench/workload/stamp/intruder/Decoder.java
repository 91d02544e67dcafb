package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.collection.TxQueue;
import dev.homefree.collection.TxTreeMap;
import org.jspecify.annotations.Nullable;

/** Puts flows together from packets that come in any order, and queues the complete ones. */
final class Decoder {
  /** Roughly, copying one fragment into its flow. */
  private static final int COPY_CYCLES = 10;

  record Flow(int id, String payload) {}

  private final TxTreeMap<Integer, Fragments> partial = new TxTreeMap<>();
  private final TxQueue<Flow> complete = new TxQueue<>();
  private final Meter meter;

  Decoder(Meter meter) {
    this.meter = meter;
  }

  void accept(Tx tx, Packet packet) {
    if (packet.count() == 1) {
      complete.add(tx, new Flow(packet.flow(), packet.data()));
      return;
    }
    Fragments fragments = partial.get(tx, packet.flow());
    if (fragments == null) {
      partial.put(tx, packet.flow(), new Fragments(packet));
    } else if (fragments.add(tx, packet) == packet.count()) {
      meter.charge((long) COPY_CYCLES * packet.count());
      complete.add(tx, new Flow(packet.flow(), fragments.join(tx)));
      partial.remove(tx, packet.flow());
    }
  }

  @Nullable Flow pollComplete(Tx tx) {
    return complete.poll(tx);
  }
}
