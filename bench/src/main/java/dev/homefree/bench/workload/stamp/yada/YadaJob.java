package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.collection.TxPriorityQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refines a mesh until its shared heap of bad triangles is empty. */
final class YadaJob implements Job {
  private static final Comparator<Triangle> ENCROACHING_FIRST =
      Comparator.comparingInt(triangle -> triangle.encroachedSide() == Triangle.NO_SIDE ? 1 : 0);

  private final Mesh input;
  private final double angle;
  private final double minSine;
  private final Guard guard;
  private final List<Triangle> initial;
  private final long initialBad;
  private final TxPriorityQueue<Triangle> work = new TxPriorityQueue<>(ENCROACHING_FIRST);

  /** Each list is its worker's alone until the harness has joined that worker. */
  private final Map<Integer, List<Triangle>> madeByWorker = new ConcurrentSkipListMap<>();

  private @Nullable Mesh refined;

  YadaJob(Mesh input, double angle, long seed, Guard guard) {
    this.input = input;
    this.angle = angle;
    this.minSine = StrictMath.sin(StrictMath.toRadians(angle));
    this.guard = guard;
    this.initial = linkedTriangles(input);
    var bad = new ArrayList<>(initial.stream().filter(each -> each.isBad(minSine)).toList());
    // As in STAMP, so that threads start far apart.
    Collections.shuffle(bad, new Random(seed));
    bad.forEach(triangle -> work.add(Tx.plain(), triangle));
    this.initialBad = bad.size();
  }

  @Override
  public Worker newWorker(int index) {
    return new Refiner(madeByWorker.computeIfAbsent(index, unused -> new ArrayList<>()));
  }

  @Override
  public Map<String, Object> result() {
    Mesh mesh = refined();
    var result = new LinkedHashMap<String, Object>();
    result.put("initialElements", elements(input));
    result.put("initialBad", initialBad);
    result.put("finalElements", elements(mesh));
    result.put("finalPoints", (long) mesh.pointCount());
    return result;
  }

  @Override
  public void verify() {
    MeshVerifier.verify(input, refined(), angle);
  }

  /** The triangles now in the mesh, once every worker has stopped. */
  private List<Triangle> triangles() {
    return Stream.concat(initial.stream(), madeByWorker.values().stream().flatMap(List::stream))
        .filter(triangle -> !triangle.isRemoved(Tx.plain()))
        .toList();
  }

  private Mesh refined() {
    if (refined == null) {
      refined = Mesh.of(triangles());
    }
    return refined;
  }

  private static long elements(Mesh mesh) {
    return (long) mesh.triangleCount() + mesh.segments().length;
  }

  private static List<Triangle> linkedTriangles(Mesh mesh) {
    var triangles = new ArrayList<Triangle>(mesh.triangleCount());
    for (int edge = 0; edge < mesh.edgeCount(); edge += 3) {
      triangles.add(
          new Triangle(
              mesh.from(edge),
              mesh.to(edge),
              mesh.apex(edge),
              mesh.isSegment(edge),
              mesh.isSegment(edge + 1),
              mesh.isSegment(edge + 2)));
    }
    for (int edge = 0; edge < mesh.edgeCount(); edge++) {
      int twin = mesh.twin(edge);
      if (twin != Mesh.NONE) {
        triangles.get(edge / 3).setAcross(Tx.plain(), edge % 3, triangles.get(twin / 3));
      }
    }
    return triangles;
  }

  /**
   * Runs STAMP's sections in turn, one a step. It stops at an empty heap: a thread that adds to the
   * heap later goes on to empty it.
   */
  private final class Refiner implements Worker {
    private final Cavity cavity = new Cavity(guard.meter());
    private final List<Triangle> made;
    private final List<Triangle> newlyBad = new ArrayList<>();
    private @Nullable Triangle taken;
    private boolean checked;

    Refiner(List<Triangle> made) {
      this.made = made;
    }

    @Override
    public boolean step() {
      Triangle triangle = taken;
      if (!newlyBad.isEmpty()) {
        shareNewlyBad();
      } else if (triangle == null) {
        return take();
      } else if (!checked) {
        checked = true;
        taken = guard.call(triangle::isRemoved) ? null : triangle;
      } else {
        taken = null;
        refine(triangle);
      }
      return true;
    }

    @SuppressWarnings("NullAway") // Guard.call passes on the null of an empty heap.
    private boolean take() {
      taken = guard.call(work::poll);
      checked = false;
      return taken != null;
    }

    private void refine(Triangle triangle) {
      List<Triangle> fan = guard.call(tx -> refine(tx, triangle));
      made.addAll(fan);
    }

    private List<Triangle> refine(Tx tx, Triangle triangle) {
      newlyBad.clear();
      if (triangle.isRemoved(tx)) {
        return List.of();
      }
      List<Triangle> fan = cavity.refine(tx, triangle);
      for (Triangle fresh : fan) {
        if (fresh.isBad(minSine)) {
          newlyBad.add(fresh);
        }
      }
      if (!fan.isEmpty() && !triangle.isRemoved(tx)) {
        newlyBad.add(triangle);
      }
      return fan;
    }

    private void shareNewlyBad() {
      guard.call(
          tx -> {
            for (Triangle triangle : newlyBad) {
              work.add(tx, triangle);
            }
            return true;
          });
      newlyBad.clear();
    }
  }
}
