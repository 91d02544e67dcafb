package dev.homefree.internal.base.section;

import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The values that a section's stores have replaced, the latest first. Its entries are new objects,
 * since storing references in a reused array would cost more in the collector's barriers than all
 * the rest of a short section.
 */
final class UndoLog {
  /**
   * Beyond so many stores it starts to look for repeats, so that its size follows the locations and
   * not the stores.
   */
  private static final int SHORT = 64;

  record Entry(
      Slot slot,
      Object base,
      int index,
      long address,
      long bits,
      @Nullable Object ref,
      @Nullable Entry earlier) {}

  private @Nullable Entry latest;
  private int additions;

  /** Some of the locations that have an entry since the last {@link #mark} or {@link #cutTo}. */
  private @Nullable WriteBuffer logged;

  boolean has(Object base, long address) {
    return logged != null && logged.find(base, address) != WriteBuffer.ABSENT;
  }

  void add(Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    latest = new Entry(slot, base, index, address, bits, ref, latest);
    if (additions < SHORT) {
      additions++;
      return;
    }
    if (logged == null) {
      logged = new WriteBuffer();
    }
    logged.put(slot, base, index, address, 0, null);
  }

  /** Returns the point to which a level that begins now would be undone. */
  @Nullable Entry mark() {
    logged = null;
    return latest;
  }

  /** Gives the entries since the mark to {@code restorer}, and forgets them. */
  @SuppressWarnings("ReferenceEquality") // A mark is a place in the list.
  void cutTo(@Nullable Entry mark, Consumer<Entry> restorer) {
    logged = null;
    for (; latest != null && latest != mark; latest = latest.earlier()) {
      restorer.accept(latest);
    }
  }
}
