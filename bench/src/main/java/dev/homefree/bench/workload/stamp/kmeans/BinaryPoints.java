package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.HeapNeed;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * STAMP's binary format: 32-bit counts of the points and of their coordinates, then floats, in
 * either byte order.
 */
final class BinaryPoints {
  private static final int HEAD_BYTES = 3 * Integer.BYTES;

  private BinaryPoints() {}

  static Optional<Points> tryRead(
      Path file, BufferedInputStream bytes, Layout.Wishes wishes, Consumer<String> notes)
      throws IOException {
    bytes.mark(HEAD_BYTES);
    ByteBuffer head = ByteBuffer.wrap(bytes.readNBytes(HEAD_BYTES));
    bytes.reset();
    if (head.limit() < HEAD_BYTES
        || !(isHead(head) || isHead(head.order(ByteOrder.LITTLE_ENDIAN)))) {
      return Optional.empty();
    }
    int count = head.getInt();
    int dimensions = head.getInt();
    String format =
        file
            + ": in STAMP's binary format, "
            + count
            + " points of "
            + dimensions
            + " coordinates ";
    if (!wishes.equals(Layout.Wishes.NONE)) {
      throw new UsageException(format + "have no columns or rows to choose");
    }
    if (count > Points.MAX_VALUES / dimensions) {
      throw new UsageException(format + "are more than " + Points.MAX_VALUES + " in all");
    }
    HeapNeed.require(20.0 * count * dimensions);
    bytes.skipNBytes(head.position());
    int length = count * dimensions * Float.BYTES;
    ByteBuffer body = ByteBuffer.wrap(bytes.readNBytes(length + 1)).order(head.order());
    if (body.limit() != length) {
      throw new UsageException(
          format
              + "take "
              + length
              + " bytes after the counts, and the file has "
              + (body.limit() < length ? body.limit() : "more"));
    }
    double[] values = new double[count * dimensions];
    for (int at = 0; at < values.length; at++) {
      values[at] = body.getFloat();
      if (!Double.isFinite(values[at])) {
        throw new UsageException(
            format + "must be finite, and point " + (at / dimensions + 1) + " has " + values[at]);
      }
    }
    notes.accept(
        count
            + " points from all "
            + dimensions
            + " columns of STAMP's binary format; skipped no rows");
    return Optional.of(new Points(dimensions, values));
  }

  /**
   * UTF-32 text starts with small numbers too, but its third would be a float too small for anyone
   * to use.
   */
  private static boolean isHead(ByteBuffer head) {
    int dimensions = head.getInt(Integer.BYTES);
    int third = head.getInt(2 * Integer.BYTES);
    return head.getInt(0) > 0
        && dimensions > 0
        && dimensions <= Points.MAX_DIMENSIONS
        && (third <= 0 || third > Character.MAX_CODE_POINT);
  }
}
