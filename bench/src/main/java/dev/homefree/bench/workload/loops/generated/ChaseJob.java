package dev.homefree.bench.workload.loops.generated;

import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A walk round a ring of shuffled nodes. A visit updates the node's value and burns a unit of its
 * fuel, and the walk ends at the first node to run dry. The loop learns that only by getting there,
 * so later iterations have run by then, and must leave no trace.
 */
final class ChaseJob implements LoopJob {
  private final Work work;
  private final int[] next;
  private final int head;
  private final int lastNode;
  private final long lastNodeFuel;
  private final long[] values;
  private final long[] fuel;
  private final TxLongArray trackedValues;
  private final TxLongArray trackedFuel;
  private final TxLong cursor = new TxLong("cursor", 0);

  ChaseJob(LoopShape shape, Work work) {
    this.work = work;
    int nodes = shape.size();
    int[] order = Permutations.shuffled(nodes, shape.seed());
    next = new int[nodes];
    for (int place = 0; place < nodes; place++) {
      next[order[place]] = order[(place + 1) % nodes];
    }
    head = order[0];
    int lastVisit = shape.iterations() - 1;
    lastNode = order[lastVisit % nodes];
    lastNodeFuel = lastVisit / nodes + 1L;
    values = new long[nodes];
    fuel = new long[nodes];
    trackedValues = TxLongArray.wrap("values", values);
    trackedFuel = TxLongArray.wrap("fuel", fuel);
    reset();
  }

  @Override
  public void reset() {
    Arrays.fill(values, 0);
    Arrays.fill(fuel, Long.MAX_VALUE);
    fuel[lastNode] = lastNodeFuel;
    cursor.set(Tx.plain(), head);
  }

  @Override
  public long runPlain(int limit) {
    int node = head;
    int visits = 0;
    long left;
    do {
      values[node] = visited(values[node], visits);
      left = --fuel[node];
      node = next[node];
      visits++;
    } while (left > 0 && visits < limit);
    cursor.set(Tx.plain(), node);
    return visits;
  }

  @Override
  public long runOn(SpeculativeLoop loop, int limit) {
    long lastVisit =
        loop.whileLoop(
            epoch -> {
              int node = (int) epoch.await(cursor);
              // Before the work, so that the next iteration need not wait for it.
              epoch.signal(cursor, next[node]);
              trackedValues.set(
                  epoch, node, visited(trackedValues.get(epoch, node), epoch.index()));
              long left = trackedFuel.get(epoch, node) - 1;
              trackedFuel.set(epoch, node, left);
              return left > 0 && epoch.index() + 1 < limit;
            });
    return lastVisit + 1;
  }

  private long visited(long value, long visit) {
    return work.on(Digest.add(value, visit + 1));
  }

  @Override
  public Map<String, long[]> memory() {
    return Map.of("values", values, "fuel", fuel, "cursor", new long[] {cursor.get(Tx.plain())});
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("cursor", cursor.get(Tx.plain()));
    result.put("checksum", Digest.checksum(values));
    return result;
  }
}
