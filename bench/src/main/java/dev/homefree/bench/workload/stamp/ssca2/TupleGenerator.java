package dev.homefree.bench.workload.stamp.ssca2;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Lays cliques of random sizes around a ring, links them at distances of 1, 2, 4 and so on with a
 * probability that halves each time, and shuffles the vertices' numbers to destroy locality.
 */
final class TupleGenerator {
  private final GraphShape shape;
  private final SplittableRandom random;

  /** The vertex at each position of the ring. */
  private final int[] labels;

  /** The targets of each vertex, sorted, with their parallel copies. */
  private final int[][] rows;

  TupleGenerator(GraphShape shape) {
    this.shape = shape;
    random = new SplittableRandom(shape.seed());
    labels = new int[shape.vertices()];
    rows = new int[shape.vertices()][];
  }

  Tuples generate() {
    for (int position = 0; position < labels.length; position++) {
      int other = random.nextInt(position + 1);
      labels[position] = labels[other];
      labels[other] = position;
    }
    for (int start = 0; start < labels.length; ) {
      int size = Math.min(1 + random.nextInt(shape.maxCliqueSize()), labels.length - start);
      addClique(start, size);
      start += size;
    }
    return flatten();
  }

  private void addClique(int start, int size) {
    var targets = new IntStream.Builder[size];
    Arrays.setAll(targets, member -> IntStream.builder());
    for (int member = 0; member < size; member++) {
      for (int other = 0; other < member; other++) {
        boolean bothWays = random.nextDouble() >= shape.unidirectional();
        boolean forwards = random.nextBoolean();
        if (bothWays || forwards) {
          addCopies(targets[member], start + other);
        }
        if (bothWays || !forwards) {
          addCopies(targets[other], start + member);
        }
      }
    }
    for (int member = 0; member < size; member++) {
      addLinks(targets[member], start + member, start, start + size);
      rows[labels[start + member]] = targets[member].build().sorted().toArray();
    }
  }

  private void addLinks(IntStream.Builder targets, int position, int cliqueStart, int cliqueEnd) {
    for (int distance = 1; distance < labels.length / 2; distance *= 2) {
      for (int sign = -1; sign <= 1; sign += 2) {
        int other = Math.floorMod(position + sign * distance, labels.length);
        boolean outside = other < cliqueStart || other >= cliqueEnd;
        if (outside && random.nextDouble() * distance < shape.interClique()) {
          addCopies(targets, other);
        }
      }
    }
  }

  private void addCopies(IntStream.Builder targets, int position) {
    for (int copy = random.nextInt(shape.parallelEdges()); copy >= 0; copy--) {
      targets.add(labels[position]);
    }
  }

  private Tuples flatten() {
    int count = Arrays.stream(rows).mapToInt(row -> row.length).sum();
    int[] sources = new int[count];
    int[] targets = new int[count];
    int next = 0;
    for (int vertex = 0; vertex < rows.length; vertex++) {
      int[] row = rows[vertex];
      Arrays.fill(sources, next, next + row.length, vertex);
      System.arraycopy(row, 0, targets, next, row.length);
      next += row.length;
    }
    return new Tuples(rows.length, sources, targets);
  }
}
