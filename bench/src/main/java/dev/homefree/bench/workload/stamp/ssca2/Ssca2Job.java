package dev.homefree.bench.workload.stamp.ssca2;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Builds each vertex's outgoing list, with parallel edges merged, and its incoming list: the edges
 * into it that it does not return. Only adding to an incoming list needs the lock.
 *
 * <p>In each phase a vertex belongs to the thread that claimed it. The barriers order all plain
 * data from one phase to the next.
 */
final class Ssca2Job implements Job {
  private static final int VERTICES_PER_CLAIM = 64;

  /** A step of a sequential scan, and a binary search of a list that is seldom in the cache. */
  private static final long CYCLES_PER_ELEMENT = 3;

  private static final long CYCLES_PER_SEARCH = 60;

  private enum Phase {
    COUNT_OUTGOING,
    FILL_OUTGOING,
    FIND_IMPLIED,
    FILL_INCOMING
  }

  private final Tuples tuples;
  private final Guard guard;
  private final Adjacency outgoing;
  private final Adjacency incoming;
  private final ImpliedEdges implied;
  private final AtomicInteger nextVertex = new AtomicInteger();

  /** For each outgoing edge, where its parallel copies start among the tuples. */
  private int[] firstTuples = new int[0];

  private Phase phase = Phase.COUNT_OUTGOING;

  Ssca2Job(Tuples tuples, int slotsPerVertex, Guard guard) {
    this.tuples = tuples;
    this.guard = guard;
    outgoing = new Adjacency(tuples.vertices());
    incoming = new Adjacency(tuples.vertices());
    implied = new ImpliedEdges(tuples.vertices(), slotsPerVertex);
  }

  @Override
  public Worker newWorker(int index) {
    return switch (phase) {
      case COUNT_OUTGOING -> withoutSections(this::countOutgoing);
      case FILL_OUTGOING -> withoutSections(this::fillOutgoing);
      case FIND_IMPLIED -> new ImpliedEdgeFinder();
      case FILL_INCOMING -> withoutSections(this::fillIncoming);
    };
  }

  @Override
  public boolean nextPhase() {
    nextVertex.set(0);
    switch (phase) {
      case COUNT_OUTGOING -> {
        outgoing.allocate();
        firstTuples = new int[outgoing.edges()];
        phase = Phase.FILL_OUTGOING;
      }
      case FILL_OUTGOING -> phase = Phase.FIND_IMPLIED;
      case FIND_IMPLIED -> {
        for (int vertex = 0; vertex < tuples.vertices(); vertex++) {
          incoming.setDegree(vertex, implied.degree(Tx.plain(), vertex));
        }
        incoming.allocate();
        phase = Phase.FILL_INCOMING;
      }
      case FILL_INCOMING -> {
        return false;
      }
    }
    return true;
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("vertices", (long) tuples.vertices());
    result.put("tuples", (long) tuples.count());
    result.put("edges", (long) outgoing.edges());
    result.put("impliedEdges", (long) incoming.edges());
    return result;
  }

  @Override
  public void verify() {
    GraphVerifier.verify(tuples, outgoing, firstTuples, incoming);
  }

  Adjacency outgoing() {
    return outgoing;
  }

  Adjacency incoming() {
    return incoming;
  }

  private int claim() {
    return Math.min(nextVertex.getAndAdd(VERTICES_PER_CLAIM), tuples.vertices());
  }

  private int endOfClaim(int first) {
    return Math.min(first + VERTICES_PER_CLAIM, tuples.vertices());
  }

  private interface Pass {
    /** Handles a range of vertices, and returns how many elements it went through. */
    int over(int first, int end);
  }

  /** An operation is a section, so a phase that has none is all one last step. */
  private Worker withoutSections(Pass pass) {
    return () -> {
      for (int first = claim(); first < tuples.vertices(); first = claim()) {
        guard.meter().charge(CYCLES_PER_ELEMENT * pass.over(first, endOfClaim(first)));
      }
      return false;
    };
  }

  private int countOutgoing(int first, int end) {
    int start = tuples.firstFrom(first);
    int tuple = start;
    for (int vertex = first; vertex < end; vertex++) {
      int degree = 0;
      for (; tuple < tuples.count() && tuples.source(tuple) == vertex; tuple++) {
        degree += tuples.repeats(tuple) ? 0 : 1;
      }
      outgoing.setDegree(vertex, degree);
    }
    return tuple - start;
  }

  private int fillOutgoing(int first, int end) {
    int start = tuples.firstFrom(first);
    int stop = tuples.firstFrom(end);
    int edge = outgoing.start(first);
    for (int tuple = start; tuple < stop; tuple++) {
      if (!tuples.repeats(tuple)) {
        outgoing.setNeighbour(edge, tuples.target(tuple));
        firstTuples[edge++] = tuple;
      }
    }
    return stop - start;
  }

  private int fillIncoming(int first, int end) {
    for (int vertex = first; vertex < end; vertex++) {
      int start = incoming.start(vertex);
      for (int edge = start; edge < incoming.end(vertex); edge++) {
        incoming.setNeighbour(edge, implied.source(Tx.plain(), vertex, edge - start));
      }
    }
    return incoming.start(end) - incoming.start(first);
  }

  private final class ImpliedEdgeFinder implements Worker {
    private int vertex;
    private int edge;
    private int endEdge;

    @Override
    public boolean step() {
      while (advance()) {
        int source = vertex;
        int target = outgoing.neighbour(edge++);
        guard.meter().charge(CYCLES_PER_SEARCH);
        if (!outgoing.contains(target, source)) {
          return guard.call(tx -> implied.add(tx, target, source));
        }
      }
      return false;
    }

    /** Makes {@code edge} one of this thread's, and {@code vertex} its source. */
    private boolean advance() {
      while (edge == endEdge) {
        vertex = claim();
        if (vertex == tuples.vertices()) {
          return false;
        }
        edge = outgoing.start(vertex);
        endEdge = outgoing.start(endOfClaim(vertex));
      }
      while (edge == outgoing.end(vertex)) {
        vertex++;
      }
      return true;
    }
  }
}
