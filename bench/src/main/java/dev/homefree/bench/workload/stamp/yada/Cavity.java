package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Meter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's means of adding a point to the mesh, after Bowyer and Watson: the triangles whose
 * circles hold the point give way to a fan around it.
 *
 * <p>A cavity has no point of the mesh inside it, so its triangles form a tree. A depth-first walk
 * therefore needs no visited set, and meets the rim in anticlockwise order.
 */
final class Cavity {
  /** Rough costs of a circle test, and of making a triangle and judging its angles. */
  private static final int TEST_CYCLES = 40;

  private static final int TRIANGLE_CYCLES = 80;

  /** Only a walk over inconsistent links gets this far. */
  private static final int MAX_TRIANGLES = 2 * Mesh.MAX_POINTS;

  private final Meter meter;
  private final List<Triangle> doomed = new ArrayList<>();
  private final List<Side> pending = new ArrayList<>();
  private final List<Side> rim = new ArrayList<>();

  private record Side(Triangle inner, int index, @Nullable Triangle outer) {
    static Side of(Tx tx, Triangle inner, int index) {
      return new Side(inner, index, inner.across(tx, index));
    }

    Point from() {
      return inner.corner(index);
    }

    Point to() {
      return inner.corner(index + 1);
    }

    boolean isSegment() {
      return inner.isSegment(index);
    }

    boolean faces(Point point) {
      return Geometry.orientation(from(), to(), point) > 0;
    }

    boolean endsAt(Point point) {
      return point.equals(from()) || point.equals(to());
    }
  }

  Cavity(Meter meter) {
    this.meter = meter;
  }

  /**
   * Takes one step of Ruppert's algorithm: adds the triangle's circumcentre, or halves a segment
   * that the triangle or that centre encroaches on, which may leave the triangle in place.
   *
   * @return the new triangles; none if doubles are too coarse to place the point
   */
  List<Triangle> refine(Tx tx, Triangle bad) {
    int encroached = bad.encroachedSide();
    if (encroached != Triangle.NO_SIDE) {
      return split(tx, Side.of(tx, bad, encroached));
    }
    Point centre = bad.circumcentre();
    if (!Double.isFinite(centre.x() + centre.y())) {
      return List.of();
    }
    clear();
    dig(tx, bad, 0, 3, centre);
    for (Side side : rim) {
      if (side.isSegment() && (centre.dot(side.from(), side.to()) < 0 || !side.faces(centre))) {
        return split(tx, side);
      }
    }
    return fill(tx, centre, null);
  }

  /** Adds a point that lies in {@code holder}. Returns no triangles if the mesh already has it. */
  List<Triangle> insert(Tx tx, Triangle holder, Point point) {
    clear();
    dig(tx, holder, 0, 3, point);
    return fill(tx, point, null);
  }

  private List<Triangle> split(Tx tx, Side segment) {
    Point middle = segment.from().midpoint(segment.to());
    clear();
    dig(tx, segment.inner(), segment.index() + 1, 2, middle);
    Triangle outer = segment.outer();
    if (outer != null) {
      dig(tx, outer, outer.sideFrom(segment.to()) + 1, 2, middle);
    }
    return fill(tx, middle, segment);
  }

  private void clear() {
    doomed.clear();
    pending.clear();
    rim.clear();
  }

  private void dig(Tx tx, Triangle start, int firstSide, int sides, Point point) {
    enter(tx, start, firstSide, sides);
    while (!pending.isEmpty()) {
      Side side = pending.remove(pending.size() - 1);
      Triangle outer = side.outer();
      meter.charge(TEST_CYCLES);
      if (outer != null && !side.isSegment() && outer.circleHolds(point)) {
        enter(tx, outer, outer.sideFrom(side.to()) + 1, 2);
      } else {
        rim.add(side);
      }
    }
  }

  private void enter(Tx tx, Triangle triangle, int firstSide, int sides) {
    if (doomed.size() == MAX_TRIANGLES) {
      throw new IllegalStateException("the mesh's links form a loop");
    }
    doomed.add(triangle);
    for (int side = firstSide + sides - 1; side >= firstSide; side--) {
      pending.add(Side.of(tx, triangle, side % 3));
    }
  }

  private List<Triangle> fill(Tx tx, Point centre, @Nullable Side halved) {
    int size = rim.size();
    meter.charge((long) TRIANGLE_CYCLES * size);
    var fan = new ArrayList<Triangle>(size);
    for (Side side : rim) {
      if (!side.faces(centre)) {
        return List.of();
      }
      boolean endsAtHalf = halved != null && halved.endsAt(side.to());
      boolean startsAtHalf = halved != null && halved.endsAt(side.from());
      fan.add(
          new Triangle(side.from(), side.to(), centre, side.isSegment(), endsAtHalf, startsAtHalf));
    }
    boolean open = halved != null && halved.outer() == null;
    for (int i = 0; i < size; i++) {
      Triangle next = open && i == size - 1 ? null : fan.get((i + 1) % size);
      Triangle previous = open && i == 0 ? null : fan.get((i + size - 1) % size);
      fan.get(i).initialize(rim.get(i).outer(), next, previous);
    }
    for (Triangle triangle : doomed) {
      triangle.remove(tx);
    }
    for (int i = 0; i < size; i++) {
      Triangle outer = rim.get(i).outer();
      if (outer != null) {
        outer.setAcross(tx, outer.sideFrom(rim.get(i).to()), fan.get(i));
      }
    }
    return fan;
  }
}
