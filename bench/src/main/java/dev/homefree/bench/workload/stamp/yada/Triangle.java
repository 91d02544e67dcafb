package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.Tx;
import dev.homefree.TxIntField;
import dev.homefree.TxObject;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * A triangle of the shared mesh. Its corners run anticlockwise, and side i goes from corner i to
 * the next. Only its links and whether it is still in the mesh ever change.
 */
final class Triangle extends TxObject {
  static final int NO_SIDE = -1;

  private static final TxRefField<Triangle, @Nullable Triangle> ACROSS_AB = link("acrossAb");
  private static final TxRefField<Triangle, @Nullable Triangle> ACROSS_BC = link("acrossBc");
  private static final TxRefField<Triangle, @Nullable Triangle> ACROSS_CA = link("acrossCa");
  private static final TxIntField<Triangle> REMOVED =
      TxIntField.of(MethodHandles.lookup(), Triangle.class, "removed");

  private final Point a;
  private final Point b;
  private final Point c;

  /** Bit i is set if side i is a segment. */
  private final int segmentSides;

  @Nullable Triangle acrossAb;
  @Nullable Triangle acrossBc;
  @Nullable Triangle acrossCa;
  int removed;

  Triangle(Point a, Point b, Point c, boolean segmentAb, boolean segmentBc, boolean segmentCa) {
    this.a = a;
    this.b = b;
    this.c = c;
    this.segmentSides = (segmentAb ? 1 : 0) | (segmentBc ? 2 : 0) | (segmentCa ? 4 : 0);
  }

  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static TxRefField<Triangle, @Nullable Triangle> link(String name) {
    return TxRefField.of(MethodHandles.lookup(), Triangle.class, name, Triangle.class);
  }

  /** Links a triangle that no other thread can reach yet; the store that publishes it orders it. */
  void initialize(@Nullable Triangle ab, @Nullable Triangle bc, @Nullable Triangle ca) {
    acrossAb = ab;
    acrossBc = bc;
    acrossCa = ca;
  }

  /** Counts on past the third corner. */
  Point corner(int index) {
    return switch (index % 3) {
      case 0 -> a;
      case 1 -> b;
      default -> c;
    };
  }

  int sideFrom(Point corner) {
    if (corner.equals(a)) {
      return 0;
    }
    return corner.equals(b) ? 1 : 2;
  }

  boolean isSegment(int side) {
    return (segmentSides & (1 << side)) != 0;
  }

  @Nullable Triangle across(Tx tx, int side) {
    return switch (side) {
      case 0 -> ACROSS_AB.get(tx, this);
      case 1 -> ACROSS_BC.get(tx, this);
      default -> ACROSS_CA.get(tx, this);
    };
  }

  void setAcross(Tx tx, int side, Triangle neighbour) {
    switch (side) {
      case 0 -> ACROSS_AB.set(tx, this, neighbour);
      case 1 -> ACROSS_BC.set(tx, this, neighbour);
      default -> ACROSS_CA.set(tx, this, neighbour);
    }
  }

  boolean isRemoved(Tx tx) {
    return REMOVED.get(tx, this) != 0;
  }

  void remove(Tx tx) {
    REMOVED.set(tx, this, 1);
  }

  boolean circleHolds(Point point) {
    return Geometry.inCircle(a, b, c, point);
  }

  Point circumcentre() {
    return Geometry.circumcentre(a, b, c);
  }

  /** Returns the segment that faces an obtuse corner, or {@link #NO_SIDE}. */
  int encroachedSide() {
    for (int side = 0; segmentSides != 0 && side < 3; side++) {
      if (isSegment(side) && corner(side + 2).dot(corner(side), corner(side + 1)) < 0) {
        return side;
      }
    }
    return NO_SIDE;
  }

  /** Whether it encroaches on a segment, or has an angle whose sine is below the bound. */
  boolean isBad(double minSine) {
    double ab = a.distanceSquared(b);
    double bc = b.distanceSquared(c);
    double ca = c.distanceSquared(a);
    // The smallest angle lies between the two longest sides.
    double longestPair = Math.max(ab * bc, Math.max(bc * ca, ca * ab));
    double cross = a.cross(b, c);
    return cross * cross < minSine * minSine * longestPair || encroachedSide() != NO_SIDE;
  }
}
