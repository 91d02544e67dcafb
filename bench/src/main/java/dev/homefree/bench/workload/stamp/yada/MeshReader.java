package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.TextInput;
import dev.homefree.bench.workload.HeapNeed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads a mesh in Triangle's format, and refuses one that Ruppert's algorithm cannot refine. */
final class MeshReader {
  /** Segments that meet at a sharper angle can split one another for ever. */
  private static final int MIN_CORNER_DEGREES = 60;

  private static final double CORNER_TOLERANCE = 1e-3;

  private final MeshFiles files;
  private final List<Point> points = new ArrayList<>();
  private final Map<Point, Integer> numberOfCorner = new HashMap<>();
  private int firstPoint;

  private MeshReader(MeshFiles files) {
    this.files = files;
  }

  static Mesh read(Path input) {
    return new MeshReader(MeshFiles.find(input)).read();
  }

  private Mesh read() {
    firstPoint = TextInput.read(files.node(), this::readPoints);
    Mesh unmarked = TextInput.read(files.ele(), this::readTriangles);
    Path poly = files.poly();
    Mesh mesh =
        poly == null
            ? markOutline(unmarked)
            : TextInput.read(poly, input -> readSegments(input, unmarked));
    for (int edge = 0; edge < mesh.edgeCount(); edge++) {
      if (!mesh.isSegment(edge)) {
        checkInnerEdge(mesh, edge);
      }
    }
    for (int edge = 0; edge < mesh.edgeCount(); edge++) {
      if (mesh.isSegment(edge)) {
        checkCorner(mesh, edge);
      }
    }
    return mesh;
  }

  private static Mesh markOutline(Mesh mesh) {
    IntStream.range(0, mesh.edgeCount())
        .filter(edge -> mesh.twin(edge) == Mesh.NONE)
        .forEach(mesh::markSegment);
    return mesh;
  }

  private int readPoints(TextInput input) {
    var table = new Table(input, "point", 4, 3, Mesh.MAX_POINTS);
    HeapNeed.require(Mesh.BYTES_PER_POINT * table.rows());
    int fields = pointFields(table);
    table.forEachRow(fields, fields, index -> points.add(table.point()));
    table.expectEnd();
    return table.firstNumber();
  }

  private static int pointFields(Table table) {
    table.require(1, "the dimension", 2);
    return 3 + table.attributes(2) + table.markers(3);
  }

  private Mesh readTriangles(TextInput input) {
    var table = new Table(input, "triangle", 3, 1, 2 * points.size());
    // A triangle of the second order lists its corners, and then its sides' midpoints.
    int nodes = input.fieldCount() > 1 && input.keyword(1).equals("6") ? 6 : 3;
    table.require(1, "the number of points in a triangle", nodes);
    int fields = 1 + nodes + table.attributes(2);
    var mesh = new Mesh(points, table.rows());
    table.forEachRow(fields, fields, index -> readTriangle(input, mesh));
    table.expectEnd();
    return mesh;
  }

  private void readTriangle(TextInput input, Mesh mesh) {
    int a = readCorner(input, 1);
    int first = readCorner(input, 2);
    int second = readCorner(input, 3);
    int turn = Geometry.orientation(points.get(a), points.get(first), points.get(second));
    if (turn == 0) {
      throw input.error("the triangle has no area");
    }
    int b = turn > 0 ? first : second;
    int c = turn > 0 ? second : first;
    if (mesh.find(a, b) != Mesh.NONE
        || mesh.find(b, c) != Mesh.NONE
        || mesh.find(c, a) != Mesh.NONE) {
      throw input.error("the triangle overlaps an earlier one");
    }
    mesh.addTriangle(a, b, c);
  }

  private int readCorner(TextInput input, int field) {
    int index = readPointIndex(input, field);
    int number = index + firstPoint;
    Integer earlier = numberOfCorner.putIfAbsent(points.get(index), number);
    if (earlier != null && earlier != number) {
      throw input.error("points " + earlier + " and " + number + " are at the same place");
    }
    return index;
  }

  private int readPointIndex(TextInput input, int field) {
    int last = firstPoint + points.size() - 1;
    return input.integer(field, "a point's number", firstPoint, last) - firstPoint;
  }

  private Mesh readSegments(TextInput input, Mesh mesh) {
    var repeated = new Table(input, "point", 4, 0, points.size());
    int pointFields = pointFields(repeated);
    repeated.forEachRow(
        pointFields,
        pointFields,
        index -> {
          if (!repeated.point().equals(points.get(index)) || repeated.firstNumber() != firstPoint) {
            throw input.error("the point differs from the one in " + files.node());
          }
        });
    var segments = new Table(input, "segment", 2, 0, mesh.edgeCount());
    int fields = 3 + segments.markers(1);
    segments.forEachRow(fields, fields, index -> readSegment(input, mesh));
    // The triangles already leave the holes out, and the regions that may follow do not matter.
    var holes = new Table(input, "hole", 1, 0, Mesh.MAX_POINTS);
    holes.forEachRow(3, 3, index -> holes.point());
    return mesh;
  }

  private void readSegment(TextInput input, Mesh mesh) {
    int one = readPointIndex(input, 1);
    int other = readPointIndex(input, 2);
    int edge = Math.max(mesh.find(one, other), mesh.find(other, one));
    if (edge == Mesh.NONE) {
      throw input.error("the segment is not a side of any triangle in " + files.ele());
    }
    if (mesh.isSegment(edge)) {
      throw input.error("the segment is given twice");
    }
    mesh.markSegment(edge);
  }

  private void checkInnerEdge(Mesh mesh, int edge) {
    int twin = mesh.twin(edge);
    if (twin == Mesh.NONE) {
      throw errorAt(
          edge, side(mesh, edge) + " is on the outline, but is no segment in " + files.poly());
    }
    if (Geometry.inCircle(mesh.from(edge), mesh.to(edge), mesh.apex(edge), mesh.apex(twin))) {
      throw errorAt(edge, "the mesh is not Delaunay: " + side(mesh, edge) + " needs flipping");
    }
  }

  /** Turns about the segment's start, through the mesh, as far as the next segment. */
  private void checkCorner(Mesh mesh, int segment) {
    Point corner = mesh.from(segment);
    int edge = segment;
    double degrees = corner.degrees(mesh.to(edge), mesh.apex(edge));
    while (!mesh.isSegment(Mesh.previous(edge))) {
      edge = mesh.twin(Mesh.previous(edge));
      degrees += corner.degrees(mesh.to(edge), mesh.apex(edge));
    }
    if (degrees < MIN_CORNER_DEGREES - CORNER_TOLERANCE) {
      throw errorAt(
          segment,
          String.format(
              Locale.ROOT,
              "two segments meet at %.3f degrees at point %d; refinement needs at least %d",
              degrees,
              numberOfCorner.get(corner),
              MIN_CORNER_DEGREES));
    }
  }

  private String side(Mesh mesh, int edge) {
    return "the side from point %s to %s"
        .formatted(numberOfCorner.get(mesh.from(edge)), numberOfCorner.get(mesh.to(edge)));
  }

  /** Reads the triangles again to find the line of the one that has this edge. */
  private UsageException errorAt(int edge, String cause) {
    return TextInput.read(
        files.ele(),
        input -> {
          int linesLeft = edge / 3 + 2;
          while (linesLeft > 0 && input.nextLine()) {
            linesLeft--;
          }
          return input.error(cause);
        });
  }
}
