package dev.homefree.internal.machine.cache;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The conflict that aborted a transaction, on a machine that traces them.
 *
 * @param address of the line, as the requestor knew it
 * @param requested the location that the requestor touched
 * @param requestor its core
 */
record Conflict(long address, Kind kind, Set<String> names, String requested, int requestor) {
  enum Kind {
    TRUE_SHARING,
    FALSE_SHARING,
    ALIASING
  }

  /** Compares the requestor's access with all of the victim's. */
  static Conflict between(Touch requestor, Collection<Touch> victim, int lineBytes) {
    long line = requestor.address() & -lineBytes;
    Set<String> names = new HashSet<>(Set.of(requestor.name()));
    Kind kind = Kind.ALIASING;
    for (Touch touch : victim) {
      if ((touch.address() & -lineBytes) != line || !(touch.write() || requestor.write())) {
        continue;
      }
      if (touch.address() == requestor.address()) {
        return new Conflict(
            line,
            Kind.TRUE_SHARING,
            Set.copyOf(List.of(requestor.name(), touch.name())),
            requestor.name(),
            requestor.core());
      }
      kind = Kind.FALSE_SHARING;
      names.add(touch.name());
    }
    return new Conflict(line, kind, names, requestor.name(), requestor.core());
  }
}
