package dev.homefree.agent.boot;

import java.util.Arrays;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The mutable objects that an attempt has made, and so may write. No other thread can reach them,
 * because publishing one takes a write.
 */
@Contended
final class FreshObjects {
  private static final int MOST = 128;

  /**
   * Most recently used last. A new array for each attempt, since stores to a young one are cheap.
   */
  private @Nullable Object @Nullable [] objects;

  private int count;

  /** Returns false if it had to forget older objects, which then count as shared. */
  boolean add(Object object) {
    @Nullable Object[] list = objects;
    boolean room = count < MOST;
    if (list == null) {
      list = new Object[4];
      objects = list;
    } else if (!room) {
      count = MOST / 2;
      System.arraycopy(list, count, list, 0, count);
    } else if (count == list.length) {
      list = Arrays.copyOf(list, 2 * count);
      objects = list;
    }
    list[count++] = object;
    return room;
  }

  @ForceInline
  boolean contains(Object object) {
    @Nullable Object[] list = objects;
    return list != null && (list[count - 1] == object || search(list, object));
  }

  private boolean search(@Nullable Object[] list, Object object) {
    for (int i = count - 2; i >= 0; i--) {
      if (list[i] == object) {
        if (i < count - 4) {
          // An iterator or a builder is written again and again, and must not be forgotten.
          list[i] = list[count - 2];
          list[count - 2] = object;
        }
        return true;
      }
    }
    return false;
  }

  @ForceInline
  void clear() {
    if (objects != null) {
      objects = null;
      count = 0;
    }
  }
}
