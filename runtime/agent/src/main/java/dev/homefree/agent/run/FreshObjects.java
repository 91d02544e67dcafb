package dev.homefree.agent.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The mutable objects that an attempt has made. No other thread can reach them, because publishing
 * one takes a write. Searched newest first; one that is written moves to the front, as an iterator
 * is written again and again.
 */
final class FreshObjects {
  static final int CAPACITY = 256;

  private @Nullable Object[] objects = new Object[8];
  private int count;

  /** Returns false if there is no room. */
  boolean add(Object object) {
    if (count == CAPACITY) {
      return false;
    }
    if (count == objects.length) {
      objects = Arrays.copyOf(objects, 2 * count);
    }
    objects[count++] = object;
    return true;
  }

  boolean contains(@Nullable Object object) {
    int newest = count - 1;
    for (int i = newest; i >= 0; i--) {
      if (objects[i] == object) {
        if (i != newest) {
          objects[i] = objects[newest];
          objects[newest] = object;
        }
        return true;
      }
    }
    return false;
  }

  void clear() {
    while (count > 0) {
      objects[--count] = null;
    }
  }
}
