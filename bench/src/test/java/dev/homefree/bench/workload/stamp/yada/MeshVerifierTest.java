package dev.homefree.bench.workload.stamp.yada;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.VerificationException;
import java.util.List;
import org.junit.jupiter.api.Test;

class MeshVerifierTest {
  private static final Point A = new Point(0, 0);
  private static final Point B = new Point(1, 0);
  private static final Point C = new Point(1, 1);
  private static final Point D = new Point(0, 1);
  private static final Triangle LOWER = half(A, B, C);
  private static final Triangle UPPER = half(C, D, A);
  private static final Mesh SQUARE = Mesh.of(List.of(LOWER, UPPER));

  @Test
  void rejectsABadAngle() {
    MeshVerifier.verify(SQUARE, SQUARE, 45);

    assertThatThrownBy(() -> MeshVerifier.verify(SQUARE, SQUARE, 46))
        .hasMessageContaining("an angle of 45");
  }

  @Test
  void rejectsWhatIsNoTriangulation() {
    assertRejected(SQUARE, "gap", LOWER);
    assertRejected(SQUARE, "overlap", LOWER, UPPER, LOWER);
    assertRejected(SQUARE, "inside out", half(A, C, B), half(C, A, D));
  }

  @Test
  void rejectsAnotherRegion() {
    assertRejected(SQUARE, "area", new Triangle(A, B, C, true, true, true));
    assertRejected(SQUARE, "is lost", LOWER, half(C, new Point(0.25, 1.25), A));
  }

  @Test
  void rejectsOtherSegments() {
    var lower = new Triangle(A, B, C, true, true, true);
    var upper = new Triangle(C, D, A, true, true, true);

    assertRejected(Mesh.of(List.of(lower, upper)), "segment is broken", LOWER, UPPER);
    assertRejected(SQUARE, "of 5 segments, 4", lower, upper);
  }

  private static Triangle half(Point a, Point b, Point c) {
    return new Triangle(a, b, c, true, true, false);
  }

  private static void assertRejected(Mesh input, String cause, Triangle... answer) {
    assertThatThrownBy(() -> MeshVerifier.verify(input, Mesh.of(List.of(answer)), 20))
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining(cause);
  }
}
