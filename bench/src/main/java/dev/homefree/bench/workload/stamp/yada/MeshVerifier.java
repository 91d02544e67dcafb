package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.VerificationException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Checks a refined mesh from its coordinates. Anticlockwise triangles that pair up along every edge
 * but the input's outline cover the input's region exactly once.
 */
final class MeshVerifier {
  private static final double TOLERANCE = 1e-9;

  /** How far rounding may take a midpoint off its segment, in units of the last place. */
  private static final int DRIFT_ULPS = 64;

  private MeshVerifier() {}

  static void verify(Mesh input, Mesh refined, double angle) {
    for (int edge = 0; edge < refined.edgeCount(); edge++) {
      checkEdge(refined, edge, angle);
    }
    double before = area(input);
    double after = area(refined);
    if (Math.abs(after - before) > TOLERANCE * before) {
      throw new VerificationException("the area was " + before + " and is " + after);
    }
    checkPoints(input, refined);
    checkSegments(input, refined);
  }

  private static void checkEdge(Mesh mesh, int edge, double angle) {
    Point from = mesh.from(edge);
    Point to = mesh.to(edge);
    if (Geometry.orientation(from, to, mesh.apex(edge)) <= 0) {
      throw failure("a triangle is flat or inside out", from, to);
    }
    if (mesh.isRepeated(edge)) {
      throw failure("two triangles overlap", from, to);
    }
    if (!mesh.isSegment(edge) && mesh.twin(edge) == Mesh.NONE) {
      throw failure("the mesh has a gap", from, to);
    }
    double found = mesh.apex(edge).degrees(from, to);
    if (found < angle - TOLERANCE) {
      throw failure("an angle of " + found + " degrees is left", from, to);
    }
  }

  private static double area(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount())
        .mapToDouble(t -> mesh.from(3 * t).cross(mesh.to(3 * t), mesh.apex(3 * t)) / 2)
        .sum();
  }

  private static void checkPoints(Mesh input, Mesh refined) {
    var kept = new HashSet<Point>(2 * refined.pointCount());
    for (int edge = 0; edge < refined.edgeCount(); edge++) {
      kept.add(refined.from(edge));
    }
    for (int edge = 0; edge < input.edgeCount(); edge++) {
      if (!kept.contains(input.from(edge))) {
        throw new VerificationException("the point " + input.from(edge) + " is lost");
      }
    }
  }

  /** Follows each segment of the input through its pieces, which must use up all the segments. */
  private static void checkSegments(Mesh input, Mesh refined) {
    var joined = new HashMap<Point, List<Point>>();
    int[] pieces = refined.segments();
    for (int edge : pieces) {
      joined.computeIfAbsent(refined.from(edge), end -> new ArrayList<>()).add(refined.to(edge));
      joined.computeIfAbsent(refined.to(edge), end -> new ArrayList<>()).add(refined.from(edge));
    }
    int followed = 0;
    for (int edge : input.segments()) {
      Point end = input.to(edge);
      for (Point at = input.from(edge); !at.equals(end); followed++) {
        at = advance(joined, at, input.from(edge), end);
      }
    }
    if (followed != pieces.length) {
      throw new VerificationException(
          "of " + pieces.length + " segments, " + followed + " lie on those of the input");
    }
  }

  private static Point advance(Map<Point, List<Point>> joined, Point at, Point start, Point end) {
    double size = Math.abs(start.x()) + Math.abs(start.y()) + Math.abs(end.x()) + Math.abs(end.y());
    double slack = DRIFT_ULPS * Math.ulp(size) * Math.sqrt(start.distanceSquared(end));
    return joined.getOrDefault(at, List.of()).stream()
        .filter(next -> next.distanceSquared(end) < at.distanceSquared(end))
        .filter(next -> Math.abs(start.cross(end, next)) <= slack)
        .findFirst()
        .orElseThrow(() -> failure("a segment is broken", start, end));
  }

  private static VerificationException failure(String what, Point from, Point to) {
    return new VerificationException(what + " at the edge from " + from + " to " + to);
  }
}
