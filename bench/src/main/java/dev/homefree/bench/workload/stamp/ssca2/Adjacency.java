package dev.homefree.bench.workload.stamp.ssca2;

import java.util.Arrays;

/** A list of neighbours for each vertex, in one array. Lengths come first, and then contents. */
final class Adjacency {
  private final int[] starts;
  private int[] neighbours = new int[0];

  Adjacency(int vertices) {
    starts = new int[vertices + 1];
  }

  void setDegree(int vertex, int degree) {
    starts[vertex + 1] = degree;
  }

  /** Turns the degrees into positions, and makes room. */
  void allocate() {
    for (int vertex = 1; vertex < starts.length; vertex++) {
      starts[vertex] += starts[vertex - 1];
    }
    neighbours = new int[starts[starts.length - 1]];
  }

  int edges() {
    return neighbours.length;
  }

  int start(int vertex) {
    return starts[vertex];
  }

  int end(int vertex) {
    return starts[vertex + 1];
  }

  int neighbour(int edge) {
    return neighbours[edge];
  }

  void setNeighbour(int edge, int neighbour) {
    neighbours[edge] = neighbour;
  }

  /** For sorted lists only. */
  boolean contains(int vertex, int neighbour) {
    return Arrays.binarySearch(neighbours, start(vertex), end(vertex), neighbour) >= 0;
  }
}
