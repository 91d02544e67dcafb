package dev.homefree.internal.machine.commit;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** TCC: one chunk at a time holds the token, and broadcasts its writes to every core. */
public final class TokenProtocol implements CommitProtocol {
  /** One address a cycle would be 4 bytes a cycle, the narrowest bus that the paper tries. */
  private static final int CYCLES_PER_ADDRESS = 1;

  private final Topology topology;
  private final Network.Node arbiter = new Network.Node(0);
  private final Queue<Commit> waiting = new ArrayDeque<>();
  private @Nullable Commit holder;

  public TokenProtocol(Topology topology) {
    this.topology = topology;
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
    Network.Node bus = new Network.Node(CYCLES_PER_ADDRESS * commit.writes.size());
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
