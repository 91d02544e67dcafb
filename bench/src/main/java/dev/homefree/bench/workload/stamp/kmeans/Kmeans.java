package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.StampWorkload;
import java.nio.file.Path;

/** Clustering as a workload: very short sections, which meet when they add to the same centre. */
public final class Kmeans extends StampWorkload {
  private static final int MAX_CLUSTERS = 4096;

  private static final Parameter CLUSTERS =
      new Parameter("clusters", "clusters to find: 40, or 15 at high contention");
  private static final Parameter THRESHOLD =
      new Parameter(
          "threshold", "stop when at most this share of points moves: 0.05, or 0.00001 if full");
  private static final Parameter POINTS =
      new Parameter("points", "points to generate: 2048, or 65536 if full");
  private static final Parameter DIMENSIONS =
      new Parameter("dimensions", "coordinates of a generated point: 16, or 32 if full");
  private static final Parameter BLOBS =
      new Parameter("blobs", "centres that generated points gather around: 16");

  private static final Parameter COLUMNS =
      new Parameter(
          "columns", "the file's columns to use, by name or from 1, as in 2-4,mass: guessed");
  private static final Parameter SKIP_ROWS =
      new Parameter("skip-rows", "rows of titles and headers before the file's points: guessed");

  public Kmeans() {
    super(
        "kmeans",
        "STAMP's clustering, of an --input file or generated points",
        Parameter.PRESET,
        Parameter.CONTENTION,
        CLUSTERS,
        THRESHOLD,
        POINTS,
        DIMENSIONS,
        BLOBS,
        COLUMNS,
        SKIP_ROWS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    settings.refuseSize(commandName(), "--preset or --points");
    int clusters = options.contended(CLUSTERS, 40, 15, 1, MAX_CLUSTERS);
    long seed = settings.seed();
    var goal = new Goal(clusters, options.share(THRESHOLD, 0.05, 0.00001), seed);
    Path input = settings.input();
    if (input != null) {
      settings.refuseBesideInput("the file gives the points", POINTS, DIMENSIONS, BLOBS);
      Arguments arguments = settings.arguments();
      var wishes =
          new Layout.Wishes(
              arguments.given().get(COLUMNS.name()),
              arguments.has(SKIP_ROWS)
                  ? arguments.integer(SKIP_ROWS, 0, 0, Layout.MAX_SKIPPED_ROWS)
                  : null);
      Points points =
          PointReader.read(input, wishes, note -> options.note(input + ": " + note)).standardized();
      checkEnough(input + ": ", points.count(), clusters);
      return guard -> new KmeansJob(points, goal, guard);
    }
    settings.refuseWithoutInput(COLUMNS, SKIP_ROWS);
    int count = options.sized(POINTS, 2048, 65_536, 1, Points.MAX_VALUES);
    int dimensions = options.sized(DIMENSIONS, 16, 32, 1, Points.MAX_DIMENSIONS);
    int blobs = options.integer(BLOBS, 16, 1, MAX_CLUSTERS);
    if (count > Points.MAX_VALUES / dimensions) {
      throw new UsageException("--points times --dimensions must be at most " + Points.MAX_VALUES);
    }
    checkEnough("", count, clusters);
    HeapNeed.require(count * (16.0 * dimensions + 8));
    return guard ->
        new KmeansJob(Points.generate(count, dimensions, blobs, seed).standardized(), goal, guard);
  }

  private static void checkEnough(String source, int points, int clusters) {
    if (clusters > points) {
      throw new UsageException(source + points + " points are too few for --clusters " + clusters);
    }
  }
}
