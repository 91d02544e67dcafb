package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.Generated;
import dev.homefree.bench.workload.stamp.StampWorkload;
import java.nio.file.Path;

/** Mesh refinement as a workload: long sections on a linked mesh, short ones on one hot heap. */
public final class Yada extends StampWorkload {
  /** Refinement is proved to end up to 20.7 degrees, and in practice does somewhat further. */
  private static final int MAX_DEGREES = 30;

  private static final Parameter ANGLE =
      new Parameter("angle", "the smallest angle to leave, in degrees, up to " + MAX_DEGREES);
  private static final Parameter POINTS =
      new Parameter("points", "points of the generated mesh, up to " + Mesh.MAX_POINTS);

  public Yada() {
    super(
        "yada",
        "STAMP's Delaunay refinement, on the --input mesh or a generated one",
        Parameter.PRESET,
        ANGLE,
        POINTS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    Arguments arguments = settings.arguments();
    double angle =
        options.show(
            ANGLE.name(), arguments.decimal(ANGLE, arguments.byPreset(20, 15), 0, MAX_DEGREES));
    long seed = settings.seed();
    Path input = settings.input();
    if (input != null) {
      settings.refuseSize();
      settings.refuseBesideInput("the files give the points", POINTS);
      Mesh mesh = MeshReader.read(input);
      if (MeshFiles.find(input).poly() == null) {
        options.note(input + ": there is no .poly file, so the outline's edges are the segments");
      }
      return guard -> new YadaJob(mesh, angle, seed, guard);
    }
    settings.refuseSize(commandName(), "--points");
    int points = options.sized(POINTS, 633, 1_000_000, MeshGenerator.CORNERS, Mesh.MAX_POINTS);
    HeapNeed.require(Mesh.BYTES_PER_POINT * points);
    var mesh = new Generated<Mesh>(() -> MeshGenerator.generate(points, seed));
    return guard -> new YadaJob(mesh.get(), angle, seed, guard);
  }
}
