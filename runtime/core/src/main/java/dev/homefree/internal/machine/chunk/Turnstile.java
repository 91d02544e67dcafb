package dev.homefree.internal.machine.chunk;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.TreeMap;

/**
 * Who may ask to commit, whatever the protocol. Only the oldest of TCC's phases may, and a chunk
 * can get the sole right: TCC's early token, and BulkSC's pre-arbitration. Guarded by the
 * exchange's lock.
 */
final class Turnstile {
  /** The phase of a chunk that is ordered with no other. */
  static final long UNORDERED = Long.MIN_VALUE;

  private final TreeMap<Long, Integer> unfinishedByPhase = new TreeMap<>();
  private final Queue<Chunk> claimants = new ArrayDeque<>();

  void enrol(long phase) {
    unfinishedByPhase.merge(phase, 1, Integer::sum);
  }

  void finish(long phase) {
    unfinishedByPhase.computeIfPresent(phase, (unused, count) -> count == 1 ? null : count - 1);
  }

  boolean isDue(long phase) {
    return unfinishedByPhase.isEmpty() || phase <= unfinishedByPhase.firstKey();
  }

  void claim(Chunk chunk) {
    claimants.add(chunk);
  }

  void withdraw(Chunk chunk) {
    claimants.remove(chunk);
  }

  boolean isFirst(Chunk chunk) {
    return claimants.peek() == chunk;
  }

  boolean admits(Chunk chunk, long phase) {
    return isFirst(chunk) || (claimants.isEmpty() && isDue(phase));
  }
}
