package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.Tx;
import dev.homefree.TxDoubleArray;
import dev.homefree.TxInt;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Each phase is one iteration: the threads assign every point, and then the centres move. */
final class KmeansJob implements Job {
  private static final int POINTS_PER_CLAIM = 3;

  /** A distance is a chain of additions, one for each coordinate. */
  private static final long CYCLES_PER_COORDINATE = 3;

  private final Points points;
  private final Goal goal;
  private final Guard guard;

  /** For each cluster, the sums of its points' coordinates and then their number. */
  private final TxDoubleArray[] sums;

  private final TxInt nextPoint = new TxInt("next point", 0);
  private final TxInt movedPoints = new TxInt("moved points", 0);

  // The barriers order these. In a phase the centres are only read, and a point has one thread.
  private final double[][] centres;
  private final int[] membership;
  private int iterations;

  KmeansJob(Points points, Goal goal, Guard guard) {
    this.points = points;
    this.goal = goal;
    this.guard = guard;
    centres = goal.firstCentres(points);
    sums = new TxDoubleArray[centres.length];
    Arrays.setAll(
        sums, cluster -> new TxDoubleArray("cluster " + cluster, points.dimensions() + 1));
    membership = new int[points.count()];
    Arrays.fill(membership, -1);
  }

  @Override
  public Worker newWorker(int index) {
    return new Assigner();
  }

  @Override
  public boolean nextPhase() {
    Tx tx = Tx.plain();
    int dimensions = points.dimensions();
    for (int cluster = 0; cluster < centres.length; cluster++) {
      double members = sums[cluster].get(tx, dimensions);
      for (int axis = 0; members > 0 && axis < dimensions; axis++) {
        centres[cluster][axis] = sums[cluster].get(tx, axis) / members;
        sums[cluster].set(tx, axis, 0);
      }
      sums[cluster].set(tx, dimensions, 0);
    }
    int moved = movedPoints.get(tx);
    movedPoints.set(tx, 0);
    nextPoint.set(tx, 0);
    iterations++;
    return !goal.isReached(iterations, moved, membership.length);
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("points", (long) points.count());
    result.put("dimensions", (long) points.dimensions());
    result.put("iterations", (long) iterations);
    result.put("checksum", Digest.checksum(Arrays.stream(membership).asLongStream().toArray()));
    return result;
  }

  @Override
  public void verify() {
    ClusterVerifier.verify(points, goal, centres, membership);
  }

  double[][] centres() {
    return centres;
  }

  int[] membership() {
    return membership;
  }

  private int nearestCentre(int point) {
    guard.meter().charge(CYCLES_PER_COORDINATE * centres.length * points.dimensions());
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int cluster = 0; cluster < centres.length; cluster++) {
      double distance = points.squaredDistance(point, centres[cluster]);
      if (distance < least) {
        least = distance;
        nearest = cluster;
      }
    }
    return nearest;
  }

  private boolean accumulate(Tx tx, int point, TxDoubleArray sum) {
    int dimensions = points.dimensions();
    sum.set(tx, dimensions, sum.get(tx, dimensions) + 1);
    for (int axis = 0; axis < dimensions; axis++) {
      sum.set(tx, axis, sum.get(tx, axis) + points.coordinate(point, axis));
    }
    return true;
  }

  private static int getAndAdd(Tx tx, TxInt counter, int amount) {
    int before = counter.get(tx);
    counter.set(tx, before + amount);
    return before;
  }

  /** Claims points and assigns them, and at the end reports how many changed cluster. */
  private final class Assigner implements Worker {
    private int next;
    private int end;
    private int moved;
    private boolean reported;

    @Override
    public boolean step() {
      if (next < end) {
        assign(next++);
      } else if (end < membership.length) {
        next = guard.call(tx -> getAndAdd(tx, nextPoint, POINTS_PER_CLAIM));
        end = Math.min(next + POINTS_PER_CLAIM, membership.length);
      } else if (!reported) {
        guard.call(tx -> getAndAdd(tx, movedPoints, moved));
        reported = true;
      } else {
        return false;
      }
      return true;
    }

    private void assign(int point) {
      int cluster = nearestCentre(point);
      if (membership[point] != cluster) {
        membership[point] = cluster;
        moved++;
      }
      guard.call(tx -> accumulate(tx, point, sums[cluster]));
    }
  }
}
