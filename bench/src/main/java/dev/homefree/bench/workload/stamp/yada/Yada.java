package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Mesh refinement as a workload: long sections on a linked mesh, short ones on one hot heap. */
public final class Yada implements Workload {
  /** Refinement is proved to end up to 20.7 degrees, and in practice does somewhat further. */
  private static final int MAX_DEGREES = 30;

  private static final Parameter ANGLE =
      new Parameter("angle", "the smallest angle to leave, in degrees, up to " + MAX_DEGREES);
  private static final Parameter POINTS =
      new Parameter("points", "points of the generated mesh, up to " + Mesh.MAX_POINTS);

  @Override
  public String commandName() {
    return "yada";
  }

  @Override
  public String description() {
    return "STAMP's Delaunay refinement, on the --input mesh or a generated one";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.PRESET, ANGLE, POINTS);
  }

  @Override
  public LockProblem load(Settings settings) {
    Arguments arguments = settings.arguments();
    double angle = arguments.decimal(ANGLE, arguments.byPreset(20, 15), 0, MAX_DEGREES);
    Path input = settings.input();
    if (input != null) {
      settings.refuseSize();
      if (arguments.has(POINTS)) {
        throw new UsageException("--points cannot be used with --input: the files give the points");
      }
      return new Given(MeshReader.read(input), angle, settings.seed());
    }
    settings.refuseSize(commandName(), "--points");
    int preset = arguments.byPreset(633, 1_000_000);
    int points = arguments.integer(POINTS, preset, MeshGenerator.CORNERS, Mesh.MAX_POINTS);
    return new Generated(points, angle, settings.seed());
  }

  private record Given(Mesh mesh, double angle, long seed) implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      return Map.of(ANGLE.name(), angle);
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new YadaJob(mesh, angle, seed, guard);
    }
  }

  private static final class Generated implements LockProblem {
    private final int points;
    private final double angle;
    private final long seed;
    private transient @Nullable Mesh mesh;

    Generated(int points, double angle, long seed) {
      this.points = points;
      this.angle = angle;
      this.seed = seed;
    }

    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put(ANGLE.name(), angle);
      parameters.put(POINTS.name(), points);
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public synchronized Job newJob(Guard guard) {
      if (mesh == null) {
        mesh = MeshGenerator.generate(points, seed);
      }
      return new YadaJob(mesh, angle, seed, guard);
    }
  }
}
