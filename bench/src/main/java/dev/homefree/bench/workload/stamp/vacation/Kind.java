package dev.homefree.bench.workload.stamp.vacation;

import java.util.List;

/** What can be reserved. Each kind has a table. */
enum Kind {
  CAR,
  FLIGHT,
  ROOM;

  static final List<Kind> ALL = List.of(values());
}
