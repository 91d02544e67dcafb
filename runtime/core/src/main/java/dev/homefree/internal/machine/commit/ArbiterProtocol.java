package dev.homefree.internal.machine.commit;

import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Cost;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * BulkSC: an arbiter lists the Ws that are committing, and denies a chunk whose R or W meets one.
 * The R test is what stops a reader of half-published data from finishing first.
 *
 * <p>With several arbiters, each has a range of the modules. A chunk in one range asks its arbiter;
 * any other asks a global one, which collects their votes, for one chunk at a time.
 */
public final class ArbiterProtocol implements CommitProtocol {
  /** When the arbiter gets R. */
  public enum ReadSignature {
    WITH_REQUEST,
    ON_DEMAND,
    /** Unsound: it shows what the test is for. */
    NEVER
  }

  // The paper's arbiter.

  private static final int MAX_COMMITTING = 8;

  private final Topology topology;
  private final Network network;
  private final ReadSignature readSignature;
  private final List<Arbiter> arbiters;
  private final Network.Node global;

  /** Where directories' and cores' acknowledgements are counted, which takes no arbitration. */
  private final Network.Node collector;

  private final Queue<Commit> awaitingVote = new ArrayDeque<>();

  /** The commits whose lines a directory holds loads back from. */
  private final List<Commit> publishing = new ArrayList<>();

  public ArbiterProtocol(Topology topology, int arbiters, ReadSignature readSignature) {
    this.topology = topology;
    this.network = topology.network;
    this.readSignature = readSignature;
    this.global = topology.central(0);
    this.collector = topology.central(0);
    this.arbiters =
        IntStream.range(0, arbiters)
            .mapToObj(
                range -> new Arbiter((2 * range + 1) * topology.cores.size() / (2 * arbiters)))
            .toList();
  }

  private List<Arbiter> arbitersOf(Commit commit) {
    return Topology.each(commit.modules())
        .mapToObj(module -> arbiters.get(module * arbiters.size() / topology.modules.size()))
        .distinct()
        .toList();
  }

  @Override
  public void request(Commit commit) {
    List<Arbiter> concerned = arbitersOf(commit);
    if (concerned.size() == 1) {
      concerned.get(0).ask(commit, allowed -> decide(commit, allowed));
      return;
    }
    network.send(
        global,
        () -> {
          awaitingVote.add(commit);
          if (awaitingVote.size() == 1) {
            new Ballot(commit).open();
          }
        });
  }

  private void decide(Commit commit, boolean allowed) {
    if (allowed && commit.grant()) {
      topology.toCore(commit.core, commit::acknowledged);
      publishing.add(commit);
      topology.propagate(commit, collector, squashed -> finish(commit));
      return;
    }
    delist(commit);
    if (!commit.isSquashed()) {
      network.count(ChunkEvent.DENIAL);
      topology.toCore(commit.core, () -> retry(commit));
    }
  }

  private void retry(Commit commit) {
    if (!commit.isSquashed()) {
      request(commit);
    }
  }

  private void finish(Commit commit) {
    publishing.remove(commit);
    delist(commit);
    topology.toCore(commit.core, commit::finish);
  }

  private void delist(Commit commit) {
    arbiters.forEach(arbiter -> arbiter.committing.remove(commit));
  }

  @Override
  public boolean blocks(int line, int module) {
    return publishing.stream()
        .anyMatch(
            commit -> (commit.published >>> module & 1) != 0 && commit.writes.mayHaveLine(line));
  }

  @Override
  public boolean isIdle() {
    return awaitingVote.isEmpty()
        && arbiters.stream().allMatch(arbiter -> arbiter.committing.isEmpty());
  }

  private final class Arbiter {
    private final Network.Node node;
    private final List<Commit> committing = new ArrayList<>();

    Arbiter(int place) {
      node = new Network.Node(place, topology.profile.cycles(Cost.ARBITRATION));
    }

    /** Sends the request, and runs {@code verdict} here once there is one. */
    void ask(Commit commit, Consumer<Boolean> verdict) {
      if (readSignature == ReadSignature.WITH_REQUEST) {
        network.count(ChunkEvent.READ_SIGNATURE);
      }
      network.send(
          node,
          () -> {
            if (readSignature != ReadSignature.ON_DEMAND
                || committing.isEmpty()
                || !mayAdmit(commit)) {
              verdict.accept(admit(commit));
              return;
            }
            network.count(ChunkEvent.READ_SIGNATURE);
            topology.toCore(
                commit.core, () -> network.send(node, () -> verdict.accept(admit(commit))));
          });
    }

    /** The part of the test that needs only W. */
    private boolean mayAdmit(Commit commit) {
      return (commit.writes.size() == 0 || committing.size() < MAX_COMMITTING)
          && committing.stream().noneMatch(other -> other.writes.mayMeet(commit.writes));
    }

    private boolean admit(Commit commit) {
      boolean allowed =
          mayAdmit(commit)
              && (readSignature == ReadSignature.NEVER
                  || committing.stream().noneMatch(other -> other.writes.mayMeet(commit.reads)));
      if (allowed && commit.writes.size() > 0) {
        committing.add(commit);
      }
      return allowed;
    }
  }

  private final class Ballot {
    private final Commit commit;
    private int outstanding;
    private boolean allowed = true;

    Ballot(Commit commit) {
      this.commit = commit;
    }

    void open() {
      List<Arbiter> voters = arbitersOf(commit);
      outstanding = voters.size();
      voters.forEach(voter -> voter.ask(commit, vote -> network.send(global, () -> record(vote))));
    }

    private void record(boolean vote) {
      allowed &= vote;
      if (--outstanding == 0) {
        decide(commit, allowed);
        awaitingVote.remove();
        if (!awaitingVote.isEmpty()) {
          new Ballot(awaitingVote.element()).open();
        }
      }
    }
  }
}
