package dev.homefree.agent.boot;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A volatile location that sections on an exclusive lock have read, and its value.
 *
 * <p>A program may set a volatile flag, pass through the lock to wait out its holders, and then
 * change data outside it. If that passage is elided too, it moves no word. So each elided passage
 * first checks the lock's watches, and replaces the list if one has changed; that fails every
 * attempt which relied on the old list. An attempt may read a volatile only by way of the list, and
 * in the list's order, so it sees just what it could have seen right after the latest passage.
 */
final class Watch extends WeakReference<Object> {
  static final Watch[] NONE = {};

  /** Every elided passage pays for each. */
  static final int MOST = 40;

  private final long offset;
  private final int size;
  private final long bits;
  private final @Nullable WeakReference<Object> target;

  Watch(Object base, long offset, int size) {
    super(base);
    this.offset = offset;
    this.size = size;
    Object value = size == Memory.REFERENCE ? Memory.loadReferenceVolatile(base, offset) : null;
    this.target = value == null ? null : new WeakReference<>(value);
    this.bits = size == Memory.REFERENCE ? 0 : Memory.loadVolatile(base, offset, size);
  }

  boolean isAt(Object base, long at) {
    return offset == at && get() == base;
  }

  /** Only the part of the value for this location's kind is not zero. */
  boolean saw(long value, @Nullable Object reference) {
    return bits == value
        && (target == null ? reference == null : reference != null && target.get() == reference);
  }

  static boolean allHold(Watch[] watches) {
    for (Watch watch : watches) {
      Object base = watch.get();
      if (base == null || !watch.holdsIn(base)) {
        return false;
      }
    }
    return true;
  }

  private boolean holdsIn(Object base) {
    return size == Memory.REFERENCE
        ? saw(0, Memory.loadReferenceVolatile(base, offset))
        : bits == Memory.loadVolatile(base, offset, size);
  }

  /** Returns a new list of the locations that still exist, with today's values, and one more. */
  static Watch[] renewed(Watch[] watches, @Nullable Watch extra) {
    List<Watch> renewed = new ArrayList<>();
    for (Watch watch : watches) {
      Object base = watch.get();
      if (base != null) {
        renewed.add(new Watch(base, watch.offset, watch.size));
      }
    }
    if (extra != null) {
      renewed.add(extra);
    }
    return renewed.toArray(new Watch[0]);
  }
}
