package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Clustering as a workload: very short sections, which meet when they add to the same centre. */
public final class Kmeans implements Workload {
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

  @Override
  public String commandName() {
    return "kmeans";
  }

  @Override
  public String description() {
    return "STAMP's clustering, of an --input file or generated points";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.PRESET, Parameter.CONTENTION, CLUSTERS, THRESHOLD, POINTS, DIMENSIONS, BLOBS);
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseSize(commandName(), "--preset or --points");
    Arguments arguments = settings.arguments();
    int clusters = arguments.integer(CLUSTERS, arguments.byContention(40, 15), 1, MAX_CLUSTERS);
    double threshold = arguments.decimal(THRESHOLD, arguments.byPreset(0.05, 0.00001), 0, 1);
    var parameters = new LinkedHashMap<String, Object>();
    parameters.put(CLUSTERS.name(), clusters);
    // JDKs differ in how they print a double.
    parameters.put(
        THRESHOLD.name(), new BigDecimal(threshold, MathContext.DECIMAL32).stripTrailingZeros());
    Path input = settings.input();
    Source source = input == null ? generated(settings, parameters) : read(input, arguments);
    if (clusters > source.count()) {
      throw new UsageException(
          (input == null ? "" : input + ": ")
              + source.count()
              + " points are too few for --clusters "
              + clusters);
    }
    return new ClusteringProblem(
        source, new Goal(clusters, threshold, settings.seed()), parameters);
  }

  private static Source generated(Settings settings, Map<String, Object> parameters) {
    Arguments arguments = settings.arguments();
    int count = arguments.integer(POINTS, arguments.byPreset(2048, 65_536), 1, Points.MAX_VALUES);
    int dimensions =
        arguments.integer(DIMENSIONS, arguments.byPreset(16, 32), 1, Points.MAX_DIMENSIONS);
    int blobs = arguments.integer(BLOBS, 16, 1, MAX_CLUSTERS);
    if (count > Points.MAX_VALUES / dimensions) {
      throw new UsageException("--points times --dimensions must be at most " + Points.MAX_VALUES);
    }
    parameters.put(POINTS.name(), count);
    parameters.put(DIMENSIONS.name(), dimensions);
    parameters.put(BLOBS.name(), blobs);
    return new Generated(count, dimensions, blobs, settings.seed());
  }

  private static Source read(Path input, Arguments arguments) {
    for (Parameter shape : List.of(POINTS, DIMENSIONS, BLOBS)) {
      if (arguments.has(shape)) {
        throw new UsageException(
            "--" + shape.name() + " cannot be used with --input: the file gives the points");
      }
    }
    return new Given(PointReader.read(input).standardized());
  }

  private interface Source extends Serializable {
    int count();

    Points points();
  }

  private record Given(Points points) implements Source {
    @Override
    public int count() {
      return points.count();
    }
  }

  private record Generated(int count, int dimensions, int blobs, long seed) implements Source {
    @Override
    public Points points() {
      return Points.generate(count, dimensions, blobs, seed).standardized();
    }
  }

  private record ClusteringProblem(Source source, Goal goal, Map<String, Object> parameters)
      implements LockProblem {
    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new KmeansJob(source.points(), goal, guard);
    }
  }
}
