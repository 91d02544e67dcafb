package dev.homefree.internal.machine.commit;

import dev.homefree.machine.ChunkEvent;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * BulkCommit's IntelliCommit: a core asks all of its modules at once, and confirms when all are
 * ready. A module holds a request back while a conflicting chunk is ready there.
 *
 * <p>Two chunks could so wait for each other at different modules. ChunkSort breaks that: the chunk
 * with the lower random number preempts the other, whose core then may not confirm until the first
 * has left. A chunk thus only ever waits for one that outranks it, or that has been granted.
 */
public final class ParallelProtocol implements CommitProtocol {
  private final Topology topology;
  private final boolean preempts;
  private final LongSupplier lottery;
  private final List<Module> modules;
  private final Map<Commit, Ticket> pending = new HashMap<>();

  /** A commit at its core. */
  private static final class Ticket {
    static final Comparator<Ticket> RANK =
        Comparator.<Ticket>comparingLong(ticket -> ticket.number)
            .thenComparingLong(ticket -> ticket.commit.age);

    final Commit commit;
    final long number;
    int unready;
    int preemptors;

    Ticket(Commit commit, long number) {
      this.commit = commit;
      this.number = number;
      this.unready = Long.bitCount(commit.modules());
    }
  }

  /** A commit at one module. */
  private static final class Entry {
    final Set<Ticket> asked = new HashSet<>();
    final Set<Ticket> preempted = new LinkedHashSet<>();
    boolean ready;
  }

  public ParallelProtocol(Topology topology, boolean preempts, LongSupplier lottery) {
    this.topology = topology;
    this.preempts = preempts;
    this.lottery = lottery;
    this.modules = IntStream.range(0, topology.modules.size()).mapToObj(Module::new).toList();
  }

  @Override
  public void request(Commit commit) {
    Ticket ticket = new Ticket(commit, lottery.getAsLong());
    pending.put(commit, ticket);
    topology.toModules(commit.modules(), module -> modules.get(module).onRequest(ticket));
  }

  @Override
  public void cancel(Commit commit) {
    Ticket ticket = pending.remove(commit);
    if (ticket != null) {
      release(ticket);
    }
  }

  private void release(Ticket ticket) {
    topology.toModules(ticket.commit.modules(), module -> modules.get(module).onLeave(ticket));
  }

  private void tryConfirm(Ticket ticket) {
    Commit commit = ticket.commit;
    if (ticket.unready == 0 && ticket.preemptors == 0 && commit.grant()) {
      pending.remove(commit);
      commit.acknowledged();
      topology.propagate(
          commit,
          topology.modules.get(Long.numberOfTrailingZeros(commit.modules())),
          squashed -> {
            release(ticket);
            topology.toCore(commit.core, commit::finish);
          });
    }
  }

  private void resume(Ticket victim) {
    topology.toCore(
        victim.commit.core,
        () -> {
          victim.preemptors--;
          tryConfirm(victim);
        });
  }

  @Override
  public boolean blocks(int line, int module) {
    return modules.get(module).table.entrySet().stream()
        .anyMatch(row -> row.getValue().ready && row.getKey().commit.writes.mayHaveLine(line));
  }

  @Override
  public boolean isIdle() {
    return pending.isEmpty()
        && modules.stream()
            .allMatch(module -> module.table.isEmpty() && module.leftEarly.isEmpty());
  }

  private final class Module {
    private final int id;
    private final Map<Ticket, Entry> table = new TreeMap<>(Ticket.RANK);

    /** The commits whose cancellation overtook their request. */
    private final Set<Ticket> leftEarly = new HashSet<>();

    Module(int id) {
      this.id = id;
    }

    void onRequest(Ticket ticket) {
      if (!leftEarly.remove(ticket)) {
        table.put(ticket, new Entry());
        review();
      }
    }

    /** The paper omits that a preemptor which cancels must free its victims too. */
    void onLeave(Ticket ticket) {
      Entry entry = table.remove(ticket);
      if (entry == null) {
        leftEarly.add(ticket);
        return;
      }
      entry.preempted.forEach(ParallelProtocol.this::resume);
      review();
    }

    private void review() {
      table.forEach(
          (ticket, entry) -> {
            if (!entry.ready) {
              review(ticket, entry);
            }
          });
    }

    private void review(Ticket ticket, Entry entry) {
      List<Ticket> blockers =
          table.entrySet().stream()
              .filter(row -> row.getValue().ready)
              .map(Map.Entry::getKey)
              .filter(
                  other ->
                      !entry.preempted.contains(other)
                          && other.commit.mayConflictWith(ticket.commit))
              .toList();
      if (blockers.isEmpty()) {
        entry.ready = true;
        topology.toCore(
            ticket.commit.core,
            () -> {
              ticket.unready--;
              tryConfirm(ticket);
            });
      } else if (preempts
          && blockers.stream().allMatch(other -> Ticket.RANK.compare(ticket, other) < 0)) {
        for (Ticket victim : blockers) {
          if (entry.asked.add(victim)) {
            topology.toCore(victim.commit.core, () -> onPreempt(victim, ticket));
          }
        }
      }
    }

    /** At the victim's core. After a refusal the module waits for the victim to leave. */
    private void onPreempt(Ticket victim, Ticket preemptor) {
      if (victim.commit.isGranted() || victim.commit.isSquashed()) {
        topology.toModule(id, () -> topology.network.count(ChunkEvent.DENIAL));
        return;
      }
      victim.preemptors++;
      topology.network.count(ChunkEvent.PREEMPTION);
      topology.toModule(
          id,
          () -> {
            Entry entry = table.get(preemptor);
            if (entry == null) {
              resume(victim);
            } else {
              entry.preempted.add(victim);
              review();
            }
          });
    }
  }
}
