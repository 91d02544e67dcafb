package dev.homefree.internal.machine.commit;

import dev.homefree.machine.ChunkEvent;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * ScalableBulk: a chunk commits by forming a group of the directory modules that it touched. The
 * lowest leads, and passes a grab upwards; a module that has both the request and the grab, and
 * holds no conflicting chunk, holds this one and passes it on. Rivals so meet at their lowest
 * common module.
 *
 * <p>A core goes on taking invalidations while it waits for its verdict. If one squashes it, a
 * recall rides the winner's messages to their common modules, which then fail the dead chunk's
 * group.
 */
public final class GroupingProtocol implements CommitProtocol {
  /**
   * After so many failures of one chunk, its modules reserve themselves for it. The paper gives no
   * value.
   */
  static final int MAX_FAILURES = 8;

  /**
   * How much longer a core waits after each failure. About the time for which a rival holds a
   * module.
   */
  private static final int BACK_OFF_CYCLES = 100;

  private final Topology topology;
  private final boolean recalls;
  private final List<Module> modules;

  /** Each commit's latest try, while it waits for a verdict. */
  private final Map<Commit, Try> pending = new HashMap<>();

  private long tries;

  /** One attempt to form a commit's group. Later tries have higher numbers. */
  private record Try(Commit commit, long number, int failures) {
    int leader() {
      return Long.numberOfTrailingZeros(commit.modules());
    }
  }

  public GroupingProtocol(Topology topology, boolean recalls) {
    this.topology = topology;
    this.recalls = recalls;
    this.modules = IntStream.range(0, topology.modules.size()).mapToObj(Module::new).toList();
  }

  @Override
  public void request(Commit commit) {
    send(commit, 0);
  }

  private void send(Commit commit, int failures) {
    Try attempt = new Try(commit, ++tries, failures);
    pending.put(commit, attempt);
    topology.toModules(commit.modules(), module -> modules.get(module).onRequest(attempt));
  }

  /** At the leader, when the grab has come round. */
  private void formed(Try attempt) {
    Commit commit = attempt.commit();
    if (!commit.grant()) {
      topology.network.count(ChunkEvent.DEAD_GROUP);
      fail(attempt, false);
      return;
    }
    pending.remove(commit);
    topology.toCore(commit.core, commit::acknowledged);
    topology.propagate(
        commit, topology.modules.get(attempt.leader()), squashed -> done(attempt, squashed));
  }

  private void done(Try attempt, List<Commit> squashed) {
    List<Try> recalled =
        squashed.stream()
            .filter(victim -> recalls)
            .map(pending::get)
            .filter(Objects::nonNull)
            .toList();
    topology.toModules(
        attempt.commit().modules(), module -> modules.get(module).onDone(attempt, recalled));
    topology.toCore(attempt.commit().core, attempt.commit()::finish);
  }

  /**
   * Giving way to a reservation is not counted, or one reservation would soon make every chunk
   * starve.
   */
  private void fail(Try attempt, boolean counts) {
    int failures = attempt.failures() + (counts ? 1 : 0);
    topology.toModules(
        attempt.commit().modules(), module -> modules.get(module).onFailure(attempt, failures));
  }

  /**
   * The failure notice, and the wait at its core. A chunk with reservations must not keep them
   * waiting.
   */
  private void backOff(Try failed, int failures) {
    int cycles = BACK_OFF_CYCLES * (failures >= MAX_FAILURES ? 1 : Math.max(1, failures));
    topology.network.send(
        new Network.Node(failed.commit().core, cycles), () -> retry(failed, failures));
  }

  private void retry(Try failed, int failures) {
    pending.remove(failed.commit());
    if (!failed.commit().isSquashed()) {
      topology.network.count(ChunkEvent.DENIAL);
      send(failed.commit(), failures);
    }
  }

  @Override
  public boolean blocks(int line, int module) {
    return modules.get(module).held().anyMatch(commit -> commit.writes.mayHaveLine(line));
  }

  @Override
  public boolean isIdle() {
    return pending.isEmpty() && modules.stream().allMatch(module -> module.table.isEmpty());
  }

  /** What a module knows of a try. Any of the messages may be the first. */
  private static final class Entry {
    boolean requested;
    boolean grabbed;
    boolean held;
    boolean recalled;
    boolean failed;
  }

  private final class Module {
    private final int id;
    private final Map<Try, Entry> table = new HashMap<>();

    /**
     * By core: the latest try to have left the table, so that a late recall does not bring it back.
     */
    private final long[] retired = new long[topology.cores.size()];

    /**
     * The starving chunks. The module serves the oldest alone, so that reservations cannot cross.
     */
    private final Queue<Commit> reservations =
        new PriorityQueue<>(Comparator.comparingLong(commit -> commit.age));

    Module(int id) {
      this.id = id;
    }

    private Entry entryOf(Try attempt) {
      return table.computeIfAbsent(attempt, unused -> new Entry());
    }

    Stream<Commit> held() {
      return table.entrySet().stream()
          .filter(row -> row.getValue().held)
          .map(row -> row.getKey().commit());
    }

    void onRequest(Try attempt) {
      Entry entry = entryOf(attempt);
      entry.requested = true;
      entry.grabbed |= id == attempt.leader();
      advance(attempt, entry);
    }

    void onGrab(Try attempt) {
      Entry entry = entryOf(attempt);
      entry.grabbed = true;
      advance(attempt, entry);
    }

    void onFailure(Try attempt, int failures) {
      if (failures == MAX_FAILURES && attempt.failures() < failures) {
        topology.network.count(ChunkEvent.RESERVATION);
        reservations.add(attempt.commit());
      }
      if (id == attempt.leader()) {
        backOff(attempt, failures);
      }
      Entry entry = entryOf(attempt);
      entry.failed = true;
      advance(attempt, entry);
    }

    void onDone(Try attempt, List<Try> recalled) {
      retire(attempt);
      for (Try loser : recalled) {
        if ((loser.commit().modules() >>> id & 1) != 0
            && loser.number() > retired[loser.commit().core]) {
          entryOf(loser).recalled = true;
        }
      }
    }

    private void advance(Try attempt, Entry entry) {
      if (entry.requested && entry.failed) {
        retire(attempt);
      } else if (entry.requested && entry.grabbed) {
        Commit commit = attempt.commit();
        if (entry.recalled || isReservedAgainst(commit)) {
          fail(attempt, false);
        } else if (held().anyMatch(other -> other != commit && other.mayConflictWith(commit))) {
          fail(attempt, true);
        } else {
          entry.held = true;
          passGrab(attempt);
        }
      }
    }

    private boolean isReservedAgainst(Commit commit) {
      reservations.removeIf(starving -> starving.isGranted() || starving.isSquashed());
      return !reservations.isEmpty() && reservations.peek() != commit;
    }

    private void passGrab(Try attempt) {
      long above = attempt.commit().modules() & (-2L << id);
      if (above != 0) {
        int next = Long.numberOfTrailingZeros(above);
        topology.toModule(next, () -> modules.get(next).onGrab(attempt));
      } else if (id == attempt.leader()) {
        formed(attempt);
      } else {
        topology.toModule(attempt.leader(), () -> formed(attempt));
      }
    }

    private void retire(Try attempt) {
      table.remove(attempt);
      int core = attempt.commit().core;
      retired[core] = Math.max(retired[core], attempt.number());
    }
  }
}
