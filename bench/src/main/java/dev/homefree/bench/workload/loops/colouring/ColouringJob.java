package dev.homefree.bench.workload.loops.colouring;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxIntArray;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Gives each vertex in turn the lowest colour, from 1, that no neighbour has yet. The work goes
 * into a digest of the neighbours' colours, so the colouring is the same whatever its amount.
 */
final class ColouringJob implements LoopJob {
  private static final int UNCOLOURED = 0;

  private final Graph graph;
  private final Work work;
  private final int[] colours;
  private final long[] digests;
  private final TxIntArray trackedColours;
  private final TxLongArray trackedDigests;

  ColouringJob(Graph graph, Work work) {
    this.graph = graph;
    this.work = work;
    colours = new int[graph.vertices()];
    digests = new long[graph.vertices()];
    trackedColours = TxIntArray.wrap("colours", colours);
    trackedDigests = TxLongArray.wrap("digests", digests);
  }

  @Override
  public void reset() {
    Arrays.fill(colours, UNCOLOURED);
    Arrays.fill(digests, 0);
  }

  @Override
  public long runPlain(int limit) {
    int end = Math.min(limit, colours.length);
    for (int vertex = 0; vertex < end; vertex++) {
      var taken = new BitSet();
      long digest = vertex;
      for (int position = 0; position < graph.degree(vertex); position++) {
        int colour = colours[graph.neighbour(vertex, position)];
        taken.set(colour);
        digest = Digest.add(digest, colour);
      }
      colours[vertex] = taken.nextClearBit(UNCOLOURED + 1);
      digests[vertex] = work.on(digest);
    }
    return end;
  }

  @Override
  public long runOn(SpeculativeLoop loop, int limit) {
    return loop.forRange(
        0,
        Math.min(limit, colours.length),
        (epoch, vertex) -> {
          var taken = new BitSet();
          long digest = vertex;
          for (int position = 0; position < graph.degree(vertex); position++) {
            int colour = trackedColours.get(epoch, graph.neighbour(vertex, position));
            taken.set(colour);
            digest = Digest.add(digest, colour);
          }
          trackedColours.set(epoch, vertex, taken.nextClearBit(UNCOLOURED + 1));
          trackedDigests.set(epoch, vertex, work.on(digest));
        });
  }

  @Override
  public Map<String, long[]> memory() {
    return Map.of("colours", Arrays.stream(colours).asLongStream().toArray(), "digests", digests);
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("vertices", (long) graph.vertices());
    result.put("edges", (long) graph.edges());
    result.put("colours", (long) Arrays.stream(colours).max().orElse(UNCOLOURED));
    result.put("checksum", Digest.checksum(digests));
    return result;
  }

  @Override
  public void checkInvariants() {
    for (int vertex = 0; vertex < colours.length; vertex++) {
      if (colours[vertex] == UNCOLOURED) {
        throw new VerificationException("vertex " + vertex + " has no colour");
      }
      for (int position = 0; position < graph.degree(vertex); position++) {
        int neighbour = graph.neighbour(vertex, position);
        if (colours[neighbour] == colours[vertex]) {
          throw new VerificationException(
              "neighbours " + vertex + " and " + neighbour + " have the same colour");
        }
      }
    }
  }
}
