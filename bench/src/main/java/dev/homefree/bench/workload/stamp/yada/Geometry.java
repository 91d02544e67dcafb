package dev.homefree.bench.workload.stamp.yada;

import java.math.BigDecimal;

/**
 * Exact predicates. One wrong sign would fold the mesh over itself, so a determinant that is too
 * near zero for doubles is computed again without rounding.
 */
final class Geometry {
  /** Well above the rounding error of either determinant, relative to the size of its terms. */
  private static final double DOUBT = 1e-14;

  private Geometry() {}

  /** Returns 1 if the points turn anticlockwise, -1 if clockwise, and 0 if they are in line. */
  static int orientation(Point a, Point b, Point c) {
    double left = (b.x() - a.x()) * (c.y() - a.y());
    double right = (b.y() - a.y()) * (c.x() - a.x());
    if (Math.abs(left - right) > DOUBT * (Math.abs(left) + Math.abs(right))) {
      return left > right ? 1 : -1;
    }
    return Exact.between(a, b).cross(Exact.between(a, c)).signum();
  }

  /** Whether {@code p} is strictly inside the circle through an anticlockwise triangle. */
  static boolean inCircle(Point a, Point b, Point c, Point p) {
    double toA = p.distanceSquared(a);
    double toB = p.distanceSquared(b);
    double toC = p.distanceSquared(c);
    double determinant = toA * p.cross(b, c) + toB * p.cross(c, a) + toC * p.cross(a, b);
    // The terms of a cross product add up to at most the mean of the two squared lengths.
    if (Math.abs(determinant) > DOUBT * (toA * toB + toB * toC + toC * toA)) {
      return determinant > 0;
    }
    Exact u = Exact.between(p, a);
    Exact v = Exact.between(p, b);
    Exact w = Exact.between(p, c);
    return u.lift(v, w).add(v.lift(w, u)).add(w.lift(u, v)).signum() > 0;
  }

  static Point circumcentre(Point a, Point b, Point c) {
    double toB = a.distanceSquared(b);
    double toC = a.distanceSquared(c);
    double scale = 2 * a.cross(b, c);
    return new Point(
        a.x() + ((c.y() - a.y()) * toB - (b.y() - a.y()) * toC) / scale,
        a.y() + ((b.x() - a.x()) * toC - (c.x() - a.x()) * toB) / scale);
  }

  private record Exact(BigDecimal x, BigDecimal y) {
    static Exact between(Point from, Point to) {
      return new Exact(
          new BigDecimal(to.x()).subtract(new BigDecimal(from.x())),
          new BigDecimal(to.y()).subtract(new BigDecimal(from.y())));
    }

    BigDecimal cross(Exact other) {
      return x.multiply(other.y).subtract(y.multiply(other.x));
    }

    BigDecimal lift(Exact first, Exact second) {
      return x.multiply(x).add(y.multiply(y)).multiply(first.cross(second));
    }
  }
}
