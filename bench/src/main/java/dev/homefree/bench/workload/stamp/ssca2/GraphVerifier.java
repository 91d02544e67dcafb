package dev.homefree.bench.workload.stamp.ssca2;

import dev.homefree.bench.VerificationException;
import java.util.Arrays;

/** Checks that a graph has exactly the edges of its tuples. */
final class GraphVerifier {
  private GraphVerifier() {}

  static void verify(Tuples tuples, Adjacency outgoing, int[] firstTuples, Adjacency incoming) {
    checkOutgoing(tuples, outgoing, firstTuples);
    checkIncoming(tuples.vertices(), outgoing, incoming);
  }

  /** Expanding every edge into its parallel copies must give back the tuples. */
  private static void checkOutgoing(Tuples tuples, Adjacency outgoing, int[] firstTuples) {
    int tuple = 0;
    for (int vertex = 0; vertex < tuples.vertices(); vertex++) {
      for (int edge = outgoing.start(vertex); edge < outgoing.end(vertex); edge++) {
        int target = outgoing.neighbour(edge);
        int first = tuple;
        while (tuple < tuples.count()
            && tuples.source(tuple) == vertex
            && tuples.target(tuple) == target) {
          tuple++;
        }
        if (tuple == first || firstTuples[edge] != first) {
          throw new VerificationException(
              "the edge from %s to %s does not match tuple %s", vertex, target, first);
        }
      }
    }
    if (tuple < tuples.count()) {
      throw new VerificationException(
          "the edge from %s to %s is missing", tuples.source(tuple), tuples.target(tuple));
    }
  }

  /** Sources come up in order here, so each must be the next in its target's sorted list. */
  private static void checkIncoming(int vertices, Adjacency outgoing, Adjacency incoming) {
    int[] sorted = new int[incoming.edges()];
    Arrays.setAll(sorted, incoming::neighbour);
    int[] next = new int[vertices];
    for (int vertex = 0; vertex < vertices; vertex++) {
      next[vertex] = incoming.start(vertex);
      Arrays.sort(sorted, next[vertex], incoming.end(vertex));
    }
    for (int source = 0; source < vertices; source++) {
      for (int edge = outgoing.start(source); edge < outgoing.end(source); edge++) {
        int target = outgoing.neighbour(edge);
        if (outgoing.contains(target, source)) {
          continue;
        }
        if (next[target] == incoming.end(target) || sorted[next[target]++] != source) {
          throw new VerificationException(
              "the incoming list of %s is wrong at its edge from %s", target, source);
        }
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (next[vertex] < incoming.end(vertex)) {
        throw new VerificationException(
            "the incoming list of %s has an extra edge from %s", vertex, sorted[next[vertex]]);
      }
    }
  }
}
