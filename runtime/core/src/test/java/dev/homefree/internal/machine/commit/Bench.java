package dev.homefree.internal.machine.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Profile;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A protocol on a network whose deliveries the test chooses. Location k is at home in module k /
 * 100.
 */
final class Bench implements Network {
  private static final Footprint.Tracking EXACT = new Footprint.Tracking(false, null);

  record Message(Node to, Runnable delivery, int hops) {}

  final Topology topology = new Topology(this, 8, Profile.haswell());
  final List<Message> inFlight = new ArrayList<>();
  final CommitProtocol protocol;

  private final List<Probe> commits = new ArrayList<>();
  private final Map<ChunkEvent, Integer> counts = new EnumMap<>(ChunkEvent.class);
  private int hops;

  /** A commit that every other shares its lines with. */
  final class Probe extends Commit {
    final Set<Integer> publishedAt = new HashSet<>();
    int hopsToGrant;

    Probe(Footprint reads, Footprint writes) {
      super(commits.size() % 8, commits.size(), reads, writes);
    }

    @Override
    protected long publish(int module) {
      publishedAt.add(module);
      return commits.stream()
          .filter(other -> other != this && !other.isSettled())
          .mapToLong(other -> 1L << other.core)
          .reduce(0, (a, b) -> a | b);
    }

    @Override
    protected @Nullable Commit invalidate(int receiver) {
      for (Probe other : commits) {
        if (other.core == receiver
            && !other.isSettled()
            && writes.meets(other.reads)
            && other.squash()) {
          protocol.cancel(other);
          return other;
        }
      }
      return null;
    }

    @Override
    protected void acknowledged() {
      hopsToGrant = hops;
    }
  }

  Bench(Function<Topology, CommitProtocol> newProtocol) {
    protocol = newProtocol.apply(topology);
  }

  private static Footprint footprint(List<Integer> keys) {
    Footprint footprint = new Footprint(EXACT);
    keys.forEach(key -> footprint.add(key, key / 100));
    return footprint;
  }

  Probe request(List<Integer> reads, List<Integer> writes) {
    Probe commit = new Probe(footprint(reads), footprint(writes));
    commits.add(commit);
    hops = 0;
    protocol.request(commit);
    return commit;
  }

  /** Requests a chunk that reads and then writes the locations. */
  Probe update(Integer... keys) {
    return request(List.of(keys), List.of(keys));
  }

  @Override
  public void send(Node to, Runnable delivery) {
    inFlight.add(new Message(to, delivery, hops + 1));
  }

  @Override
  public void count(ChunkEvent event) {
    counts.merge(event, 1, Integer::sum);
  }

  int total(ChunkEvent event) {
    return counts.getOrDefault(event, 0);
  }

  void deliver(int index) {
    Message message = inFlight.remove(index);
    hops = message.hops();
    message.to().received++;
    message.delivery().run();
  }

  void deliverUntil(BooleanSupplier condition) {
    for (int steps = 0; !condition.getAsBoolean(); steps++) {
      assertThat(steps).as("steps").isLessThan(10_000);
      deliver(0);
    }
  }

  void drain() {
    deliverUntil(inFlight::isEmpty);
  }

  /** Takes out of flight the messages to a module, to be put back later. */
  List<Message> holdBack(int module) {
    List<Message> held =
        inFlight.stream().filter(message -> message.to() == topology.modules.get(module)).toList();
    inFlight.removeAll(held);
    return held;
  }
}
