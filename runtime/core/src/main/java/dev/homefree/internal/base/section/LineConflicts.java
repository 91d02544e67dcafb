package dev.homefree.internal.base.section;

import dev.homefree.HotLine;
import java.util.List;
import java.util.stream.Stream;

/** The conflicts on one line so far. */
public record LineConflicts(
    long address, List<String> names, long trueSharing, long falseSharing, long aliasing)
    implements HotLine {

  public LineConflicts plus(LineConflicts other) {
    return new LineConflicts(
        address,
        Stream.concat(names.stream(), other.names.stream()).distinct().sorted().toList(),
        trueSharing + other.trueSharing,
        falseSharing + other.falseSharing,
        aliasing + other.aliasing);
  }
}
