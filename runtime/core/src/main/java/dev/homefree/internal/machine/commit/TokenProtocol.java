package dev.homefree.internal.machine.commit;

import dev.homefree.machine.Cost;
import dev.homefree.machine.Profile;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** TCC: one chunk at a time holds the token, and broadcasts its writes to every core. */
public final class TokenProtocol implements CommitProtocol {
  private final Topology topology;
  private final Network.Node arbiter;
  private final Queue<Commit> waiting = new ArrayDeque<>();
  private @Nullable Commit holder;

  public TokenProtocol(Topology topology) {
    this.topology = topology;
    this.arbiter = topology.central(0);
  }

  @Override
  public void request(Commit commit) {
    topology.network.send(
        arbiter,
        () -> {
          waiting.add(commit);
          offerToken();
        });
  }

  private void offerToken() {
    while (holder == null && !waiting.isEmpty()) {
      Commit next = waiting.remove();
      if (!next.isSquashed()) {
        holder = next;
        topology.toCore(next.core, () -> takeToken(next));
      }
    }
  }

  private void takeToken(Commit commit) {
    if (commit.grant()) {
      commit.acknowledged();
    }
    Profile profile = topology.profile;
    Network.Node bus =
        topology.central(
            profile.cycles(Cost.TOKEN) + profile.cycles(Cost.BROADCAST) * commit.writes.lines());
    topology.network.send(bus, () -> broadcast(commit));
  }

  /** All cores snoop it at once, and the arbiter sees that the bus is free. */
  private void broadcast(Commit commit) {
    if (commit.isGranted()) {
      Topology.each(commit.writes.modules()).forEach(commit::publish);
      IntStream.range(0, topology.cores.size())
          .filter(core -> core != commit.core)
          .forEach(commit::invalidate);
      commit.finish();
    }
    holder = null;
    offerToken();
  }

  @Override
  public boolean blocks(int line, int module) {
    return false;
  }

  @Override
  public boolean isIdle() {
    return holder == null && waiting.isEmpty();
  }
}
