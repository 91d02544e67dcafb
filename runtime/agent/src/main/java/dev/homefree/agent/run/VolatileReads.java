package dev.homefree.agent.run;

import dev.homefree.internal.memory.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The volatile fields that a polling attempt has read, with their values. They can change without
 * the lock's version moving, and a program may rely on that: one thread sets a flag and then passes
 * through the lock, to be sure that every later section sees the flag. If that passage is elided
 * too, only reading the fields again shows that this attempt now comes after it.
 */
final class VolatileReads {
  static final int CAPACITY = 16;

  private final List<Read> reads = new ArrayList<>();

  private record Read(Slot slot, Object base, @Nullable Object value, boolean boxed) {
    boolean stillHolds() {
      Object now = slot.loadRef(base, 0);
      return boxed ? Objects.equals(now, value) : now == value;
    }
  }

  /** Returns false once there is no room for another. */
  boolean add(Slot slot, Object base, @Nullable Object value, boolean boxed) {
    reads.add(new Read(slot, base, value, boxed));
    return reads.size() < CAPACITY;
  }

  int size() {
    return reads.size();
  }

  /** Reads them all again, and forgets them. */
  boolean recheck() {
    boolean unchanged = true;
    for (int i = 0; i < reads.size(); i++) {
      unchanged &= reads.get(i).stillHolds();
    }
    clear();
    return unchanged;
  }

  void clear() {
    if (!reads.isEmpty()) {
      reads.clear();
    }
  }
}
