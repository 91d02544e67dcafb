package dev.homefree.bench.workload.stamp.kmeans;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Points whose coordinates lie in one array, point after point. */
final class Points implements Serializable {
  static final int MAX_VALUES = 1 << 24;
  static final int MAX_DIMENSIONS = 1024;

  /**
   * Z-scores are multiples of one over this. A column's magnitudes add up to about 2^24 at most, so
   * every sum fits a double exactly and the order in which threads add cannot change the answer.
   */
  private static final double GRID = 1 << 24;

  private static final double BLOB_RADIUS = 0.1;

  private final int dimensions;
  private final double[] values;

  Points(int dimensions, double[] values) {
    this.dimensions = dimensions;
    this.values = values;
  }

  /** Scatters points around random centres in the unit cube, more densely near them. */
  static Points generate(int count, int dimensions, int blobs, long seed) {
    var random = new SplittableRandom(seed);
    double[] centres = random.doubles((long) blobs * dimensions).toArray();
    double[] values = new double[count * dimensions];
    for (int point = 0; point < count; point++) {
      int blob = random.nextInt(blobs);
      for (int axis = 0; axis < dimensions; axis++) {
        double offset = random.nextDouble() + random.nextDouble() - 1;
        values[point * dimensions + axis] =
            centres[blob * dimensions + axis] + BLOB_RADIUS * offset;
      }
    }
    return new Points(dimensions, values);
  }

  int count() {
    return values.length / dimensions;
  }

  int dimensions() {
    return dimensions;
  }

  double coordinate(int point, int axis) {
    return values[point * dimensions + axis];
  }

  double[] copyOf(int point) {
    return Arrays.copyOfRange(values, point * dimensions, (point + 1) * dimensions);
  }

  double squaredDistance(int point, double[] centre) {
    int start = point * dimensions;
    double sum = 0;
    for (int axis = 0; axis < centre.length; axis++) {
      double difference = values[start + axis] - centre[axis];
      sum += difference * difference;
    }
    return sum;
  }

  /** Returns each column's z-scores, or zeros for a column that does not vary. */
  Points standardized() {
    int count = count();
    double[] scores = new double[values.length];
    for (int axis = 0; axis < dimensions; axis++) {
      // Measured from the first point, so that a constant column has no rounding error.
      double origin = values[axis];
      double sum = 0;
      for (int point = 0; point < count; point++) {
        sum += coordinate(point, axis) - origin;
      }
      double mean = origin + sum / count;
      double squares = 0;
      for (int point = 0; point < count; point++) {
        double difference = coordinate(point, axis) - mean;
        squares += difference * difference;
      }
      double deviation = StrictMath.sqrt(squares / count);
      for (int point = 0; deviation > 0 && point < count; point++) {
        double score = (coordinate(point, axis) - mean) / deviation;
        scores[point * dimensions + axis] = StrictMath.rint(score * GRID) / GRID;
      }
    }
    return new Points(dimensions, scores);
  }
}
