package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Meter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * The Delaunay mesh of the unit square's corners and uniformly random points inside it.
 *
 * <p>Points go in by rounds that double their number, which keeps cavities small. Each round snakes
 * across the square, so that the next point is a few triangles from the last.
 */
final class MeshGenerator {
  static final int CORNERS = 4;

  private MeshGenerator() {}

  static Mesh generate(int points, long seed) {
    var random = new SplittableRandom(seed);
    var cavity = new Cavity(Meter.NONE);
    Triangle latest = square();
    int placed = CORNERS;
    while (placed < points) {
      for (Point point : round(Math.min(placed, points - placed), random)) {
        List<Triangle> fan = cavity.insert(Tx.plain(), locate(latest, point), point);
        if (!fan.isEmpty()) {
          latest = fan.get(0);
          placed++;
        }
      }
    }
    return Mesh.of(takeApart(latest));
  }

  private static Triangle square() {
    var origin = new Point(0, 0);
    var opposite = new Point(1, 1);
    var lower = new Triangle(origin, new Point(1, 0), opposite, true, true, false);
    var upper = new Triangle(opposite, new Point(0, 1), origin, true, true, false);
    lower.initialize(null, null, upper);
    upper.initialize(null, null, lower);
    return lower;
  }

  private static Point[] round(int size, SplittableRandom random) {
    var points = new Point[size];
    Arrays.setAll(points, i -> new Point(random.nextDouble(), random.nextDouble()));
    double strips = Math.sqrt(size / 2.0);
    Arrays.sort(
        points,
        Comparator.comparingDouble(
            point -> {
              int strip = (int) (point.y() * strips);
              return strip + (strip % 2 == 0 ? point.x() : 1 - point.x());
            }));
    return points;
  }

  /** Crosses any side that has the point behind it. In a Delaunay mesh, that never goes round. */
  private static Triangle locate(Triangle start, Point point) {
    Triangle current = start;
    int side = 0;
    while (side < 3) {
      if (Geometry.orientation(current.corner(side), current.corner(side + 1), point) < 0) {
        current = Objects.requireNonNull(current.across(Tx.plain(), side));
        side = 0;
      } else {
        side++;
      }
    }
    return current;
  }

  /** Lists every triangle, removing each so as to visit it once. */
  private static List<Triangle> takeApart(Triangle start) {
    Tx tx = Tx.plain();
    var found = new ArrayList<>(List.of(start));
    start.remove(tx);
    for (int next = 0; next < found.size(); next++) {
      for (int side = 0; side < 3; side++) {
        Triangle neighbour = found.get(next).across(tx, side);
        if (neighbour != null && !neighbour.isRemoved(tx)) {
          neighbour.remove(tx);
          found.add(neighbour);
        }
      }
    }
    return found;
  }
}
