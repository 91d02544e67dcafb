package dev.homefree.bench.workload.stamp.yada;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;

/**
 * A triangulation at rest: the input, or the answer. Nothing changes it once it is built.
 *
 * <p>Triangle t has the directed edges 3t to 3t + 2, anticlockwise. A segment is an edge that must
 * stay, though it may be split; one inside the mesh is marked in both directions.
 */
final class Mesh implements Serializable {
  static final int MAX_POINTS = 2_000_000;

  /** What refining a mesh keeps alive. */
  static final double BYTES_PER_POINT = 1100;

  static final int NONE = -1;

  private final Point[] points;
  private final int[] origins;
  private final BitSet segments = new BitSet();

  /** With {@link #nextFromSamePoint}, a list of the edges that leave each point. */
  private final int[] firstFromPoint;

  private final int[] nextFromSamePoint;
  private int edges;

  Mesh(List<Point> points, int triangles) {
    this.points = points.toArray(Point[]::new);
    this.origins = new int[3 * triangles];
    this.nextFromSamePoint = new int[3 * triangles];
    this.firstFromPoint = new int[points.size()];
    Arrays.fill(firstFromPoint, NONE);
  }

  /** Goes by the triangles' corners alone, and trusts none of their links. */
  static Mesh of(List<Triangle> triangles) {
    var points = new ArrayList<Point>();
    var numbers = new HashMap<Point, Integer>(triangles.size());
    int[] corners = new int[3 * triangles.size()];
    for (int edge = 0; edge < corners.length; edge++) {
      Point point = triangles.get(edge / 3).corner(edge % 3);
      corners[edge] = numbers.computeIfAbsent(point, unseen -> points.size());
      if (corners[edge] == points.size()) {
        points.add(point);
      }
    }
    var mesh = new Mesh(points, triangles.size());
    for (int edge = 0; edge < corners.length; edge++) {
      mesh.addEdge(corners[edge]);
      mesh.segments.set(edge, triangles.get(edge / 3).isSegment(edge % 3));
    }
    return mesh;
  }

  void addTriangle(int a, int b, int c) {
    addEdge(a);
    addEdge(b);
    addEdge(c);
  }

  private void addEdge(int origin) {
    origins[edges] = origin;
    nextFromSamePoint[edges] = firstFromPoint[origin];
    firstFromPoint[origin] = edges++;
  }

  void markSegment(int edge) {
    segments.set(edge);
    int twin = twin(edge);
    if (twin != NONE) {
      segments.set(twin);
    }
  }

  int edgeCount() {
    return edges;
  }

  int triangleCount() {
    return edges / 3;
  }

  int pointCount() {
    return points.length;
  }

  /** One direction of each segment. */
  int[] segments() {
    return segments.stream().filter(edge -> twin(edge) < edge).toArray();
  }

  boolean isSegment(int edge) {
    return segments.get(edge);
  }

  Point from(int edge) {
    return points[origins[edge]];
  }

  Point to(int edge) {
    return from(next(edge));
  }

  /** The corner that faces the edge. */
  Point apex(int edge) {
    return from(previous(edge));
  }

  /** Returns the edge from one numbered point to another, or {@link #NONE}. */
  int find(int from, int to) {
    int edge = firstFromPoint[from];
    while (edge != NONE && origins[next(edge)] != to) {
      edge = nextFromSamePoint[edge];
    }
    return edge;
  }

  /** Returns the same edge in the triangle on its other side, or {@link #NONE}. */
  int twin(int edge) {
    return find(origins[next(edge)], origins[edge]);
  }

  /** Whether another triangle lies on the same side of the edge, and so overlaps this one. */
  boolean isRepeated(int edge) {
    return find(origins[edge], origins[next(edge)]) != edge;
  }

  static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  static int previous(int edge) {
    return next(next(edge));
  }
}
