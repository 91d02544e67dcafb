package dev.homefree.bench.workload.stamp.yada;

import java.io.Serializable;

/** A point of the plane. */
record Point(double x, double y) implements Serializable {
  double distanceSquared(Point other) {
    return (x - other.x) * (x - other.x) + (y - other.y) * (y - other.y);
  }

  Point midpoint(Point other) {
    return new Point((x + other.x) / 2, (y + other.y) / 2);
  }

  /** The dot product of the vectors from here to {@code a} and {@code b}. */
  double dot(Point a, Point b) {
    return (a.x - x) * (b.x - x) + (a.y - y) * (b.y - y);
  }

  /** Their cross product, which is twice the signed area of the triangle. */
  double cross(Point a, Point b) {
    return (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x);
  }

  /** The angle between them, from 0 to 180. */
  double degrees(Point a, Point b) {
    return StrictMath.toDegrees(StrictMath.atan2(Math.abs(cross(a, b)), dot(a, b)));
  }

  @Override
  public String toString() {
    return "(" + x + ", " + y + ")";
  }
}
