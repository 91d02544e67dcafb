package dev.homefree.bench.workload.stamp.intruder;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.collection.TxQueue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Takes each packet through three sections: capture, reassembly, and collecting a complete flow,
 * which is then scanned outside the lock. A thread collects after each reassembly, so no flow is
 * left in the queue.
 */
final class IntruderJob implements Job {
  private enum Stage {
    CAPTURE,
    REASSEMBLE,
    COLLECT
  }

  private final Traffic traffic;
  private final Guard guard;
  private final Decoder decoder;
  private final TxQueue<Packet> stream = new TxQueue<>();
  private final long packets;

  /** Each sensor adds its own when the stream runs dry. */
  private final Queue<Verdict> verdicts = new ConcurrentLinkedQueue<>();

  IntruderJob(Traffic traffic, Guard guard) {
    this.traffic = traffic;
    this.guard = guard;
    this.decoder = new Decoder(guard.meter());
    List<Packet> shuffled = traffic.packets();
    shuffled.forEach(packet -> stream.add(Tx.plain(), packet));
    this.packets = shuffled.size();
  }

  @Override
  public Worker newWorker(int index) {
    return new Sensor();
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("packets", packets);
    result.put("flows", (long) verdicts.size());
    result.put("attacksFound", verdicts.stream().filter(Verdict::attack).count());
    return result;
  }

  @Override
  public void verify() {
    traffic.verify(verdicts);
  }

  private final class Sensor implements Worker {
    private final List<Verdict> own = new ArrayList<>();
    private Stage stage = Stage.CAPTURE;
    private Optional<Packet> captured = Optional.empty();
    private boolean dry;

    @Override
    public boolean step() {
      if (dry) {
        return false;
      }
      stage =
          switch (stage) {
            case CAPTURE -> capture();
            case REASSEMBLE -> reassemble();
            case COLLECT -> collect();
          };
      return true;
    }

    private Stage capture() {
      captured = guard.call(tx -> Optional.ofNullable(stream.poll(tx)));
      if (captured.isEmpty()) {
        dry = true;
        verdicts.addAll(own);
      }
      return Stage.REASSEMBLE;
    }

    private Stage reassemble() {
      Packet packet = captured.orElseThrow();
      return guard.call(
          tx -> {
            decoder.accept(tx, packet);
            return Stage.COLLECT;
          });
    }

    private Stage collect() {
      guard.call(tx -> Optional.ofNullable(decoder.pollComplete(tx))).ifPresent(this::scan);
      return Stage.CAPTURE;
    }

    private void scan(Decoder.Flow flow) {
      own.add(
          new Verdict(flow.id(), flow.payload(), Detector.isAttack(flow.payload(), guard.meter())));
    }
  }
}
