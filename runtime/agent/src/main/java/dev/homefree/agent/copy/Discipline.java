package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Looped;
import dev.homefree.agent.boot.Polled;
import dev.homefree.agent.boot.Tracked;

/** How a copy gets at shared memory. */
enum Discipline {
  /** It loads plainly, and polls a lock's word. */
  POLLED(Polled.class),

  /** It logs and buffers, for a section. */
  TRACKED(Tracked.class),

  /** It logs and buffers, for a loop's iteration on a thread other than the caller. */
  LOOPED(Looped.class);

  final Class<?> accesses;

  Discipline(Class<?> accesses) {
    this.accesses = accesses;
  }
}
