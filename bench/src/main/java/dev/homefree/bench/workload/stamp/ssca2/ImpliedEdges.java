package dev.homefree.bench.workload.stamp.ssca2;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxIntArray;
import dev.homefree.TxRefArray;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The shared lists of edges into each vertex: a few slots of its own, and an array for any more.
 */
final class ImpliedEdges {
  private final int slotsPerVertex;
  private final TxIntArray degrees;
  private final TxIntArray slots;

  /** An array never changes once it is here, so a section that aborts leaves no trace. */
  private final TxRefArray<int @Nullable []> overflow;

  ImpliedEdges(int vertices, int slotsPerVertex) {
    this.slotsPerVertex = slotsPerVertex;
    degrees = new TxIntArray("in-degree", vertices);
    slots = new TxIntArray("implied edges", vertices * slotsPerVertex);
    overflow = new TxRefArray<>("overflow", vertices);
  }

  boolean add(Tx tx, int vertex, int source) {
    int degree = degrees.get(tx, vertex);
    degrees.set(tx, vertex, degree + 1);
    if (degree < slotsPerVertex) {
      slots.set(tx, vertex * slotsPerVertex + degree, source);
    } else {
      int[] before = overflow.get(tx, vertex);
      int[] after = before == null ? new int[1] : Arrays.copyOf(before, before.length + 1);
      after[after.length - 1] = source;
      overflow.set(tx, vertex, after);
    }
    return true;
  }

  int degree(Tx tx, int vertex) {
    return degrees.get(tx, vertex);
  }

  int source(Tx tx, int vertex, int index) {
    return index < slotsPerVertex
        ? slots.get(tx, vertex * slotsPerVertex + index)
        : requireNonNull(overflow.get(tx, vertex))[index - slotsPerVertex];
  }
}
