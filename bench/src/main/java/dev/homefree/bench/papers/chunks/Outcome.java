package dev.homefree.bench.papers.chunks;

import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Machine;
import java.util.EnumMap;
import java.util.Map;

/** What happened in the counted part of a run. */
public record Outcome(long cycles, Map<ChunkEvent, Long> counts) {
  /** The totals so far. A machine without chunks counts nothing. */
  public static Outcome soFar(Machine machine, Variant variant) {
    var counts = new EnumMap<ChunkEvent, Long>(ChunkEvent.class);
    if (variant.policy().isPresent()) {
      for (ChunkEvent event : ChunkEvent.values()) {
        counts.put(event, machine.chunks().count(event));
      }
    }
    return new Outcome(machine.cycles(), counts);
  }

  public Outcome minus(Outcome earlier) {
    var difference = new EnumMap<ChunkEvent, Long>(ChunkEvent.class);
    counts.forEach((event, count) -> difference.put(event, count - earlier.count(event)));
    return new Outcome(Math.max(1, cycles - earlier.cycles), difference);
  }

  public long count(ChunkEvent event) {
    return counts.getOrDefault(event, 0L);
  }

  public double perCommit(ChunkEvent event) {
    return (double) count(event) / Math.max(1, count(ChunkEvent.COMMIT));
  }

  /** Per chunk that committed or was squashed. */
  public double perAttempt(ChunkEvent event) {
    return (double) count(event) / Math.max(1, count(ChunkEvent.COMMIT) + count(ChunkEvent.SQUASH));
  }

  /** The other run must have counted the same work. */
  public double timeOver(Outcome other) {
    return (double) cycles / other.cycles;
  }
}
