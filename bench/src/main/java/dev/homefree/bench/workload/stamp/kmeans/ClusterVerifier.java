package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.VerificationException;
import java.util.Arrays;

/** Clusters the points again, on plain arrays and one thread, and compares. */
final class ClusterVerifier {
  private ClusterVerifier() {}

  /** Sums of z-scores are exact (see {@link Points}), so not even rounding may differ. */
  static void verify(Points points, Goal goal, double[][] centres, int[] membership) {
    double[][] expectedCentres = goal.firstCentres(points);
    int[] expectedMembership = new int[points.count()];
    Arrays.fill(expectedMembership, -1);
    int iterations = 0;
    int moved;
    do {
      moved = assign(points, expectedCentres, expectedMembership);
      recentre(points, expectedCentres, expectedMembership);
      iterations++;
    } while (!goal.isReached(iterations, moved, points.count()));

    int point = Arrays.mismatch(membership, expectedMembership);
    if (point >= 0) {
      throw new VerificationException(
          "point %s is in cluster %s, but a sequential run puts it in %s",
          point, membership[point], expectedMembership[point]);
    }
    for (int cluster = 0; cluster < centres.length; cluster++) {
      int axis = Arrays.mismatch(centres[cluster], expectedCentres[cluster]);
      if (axis >= 0) {
        throw new VerificationException(
            "coordinate %s of centre %s is %s, but a sequential run gives %s",
            axis, cluster, centres[cluster][axis], expectedCentres[cluster][axis]);
      }
    }
  }

  private static int assign(Points points, double[][] centres, int[] membership) {
    int moved = 0;
    double[] distances = new double[centres.length];
    for (int point = 0; point < membership.length; point++) {
      int nearest = 0;
      for (int cluster = 0; cluster < centres.length; cluster++) {
        distances[cluster] = points.squaredDistance(point, centres[cluster]);
        nearest = distances[cluster] < distances[nearest] ? cluster : nearest;
      }
      moved += membership[point] == nearest ? 0 : 1;
      membership[point] = nearest;
    }
    return moved;
  }

  private static void recentre(Points points, double[][] centres, int[] membership) {
    double[][] sums = new double[centres.length][points.dimensions()];
    int[] members = new int[centres.length];
    for (int point = 0; point < membership.length; point++) {
      members[membership[point]]++;
      for (int axis = 0; axis < points.dimensions(); axis++) {
        sums[membership[point]][axis] += points.coordinate(point, axis);
      }
    }
    for (int cluster = 0; cluster < centres.length; cluster++) {
      for (int axis = 0; members[cluster] > 0 && axis < points.dimensions(); axis++) {
        centres[cluster][axis] = sums[cluster][axis] / members[cluster];
      }
    }
  }
}
