package dev.homefree;

import dev.homefree.internal.base.section.LineConflicts;
import java.util.List;

/** A cache line and the aborts that it caused, by kind. Immutable. */
public sealed interface HotLine permits LineConflicts {
  /** Returns the simulated address of the line's first byte. */
  long address();

  /** Returns, sorted, the names of the locations involved: a cell's, an array's or a field's. */
  List<String> names();

  /** Returns the aborts in which both threads touched the same location. */
  long trueSharing();

  /** Returns the aborts in which they touched different locations of the line. */
  long falseSharing();

  /** Returns the aborts of attempts that never touched the line, but were taken to have. */
  long aliasing();

  default long conflicts() {
    return trueSharing() + falseSharing() + aliasing();
  }
}
