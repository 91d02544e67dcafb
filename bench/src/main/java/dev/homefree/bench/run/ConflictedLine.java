package dev.homefree.bench.run;

import dev.homefree.ElidedLock;
import dev.homefree.HotLine;
import java.util.List;

/** A {@link HotLine} as plain data, which can leave a timed JVM. */
public record ConflictedLine(String name, long trueSharing, long falseSharing, long aliasing) {
  private static final int KEPT = 8;

  /** The lines that conflicted most under {@code lock}, the worst first. */
  public static List<ConflictedLine> hottest(ElidedLock lock) {
    return lock.hotLines().stream().limit(KEPT).map(ConflictedLine::of).toList();
  }

  private static ConflictedLine of(HotLine line) {
    String name = String.join(", ", line.names()) + " at 0x" + Long.toHexString(line.address());
    return new ConflictedLine(name, line.trueSharing(), line.falseSharing(), line.aliasing());
  }
}
