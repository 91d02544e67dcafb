package dev.homefree.agent.boot;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The objects that an iteration has made, which it uses in place. Unlike {@link FreshObjects} it
 * forgets none, and most questions to it are about shared objects.
 */
final class OwnObjects {
  private static final int MOST_LISTED = 128;

  /** The last two that were asked for. */
  private @Nullable Object latest;

  private @Nullable Object other;

  private final @Nullable Object[] listed = new Object[MOST_LISTED];
  private int count;

  /** A bit for each class that has an object here. */
  private long classes;

  /**
   * Older ones. A first identity hash is slow, so only an iteration that makes many pays for them.
   */
  private @Nullable Set<Object> hashed;

  void add(Object object) {
    if (count == MOST_LISTED) {
      hashOlderHalf();
    }
    listed[count++] = object;
    classes |= bitOf(object);
    other = latest;
    latest = object;
  }

  private void hashOlderHalf() {
    if (hashed == null) {
      hashed = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    count = MOST_LISTED / 2;
    for (int i = 0; i < count; i++) {
      hashed.add(Objects.requireNonNull(listed[i]));
    }
    System.arraycopy(listed, count, listed, 0, count);
  }

  /** For an object that is not null. False may be wrong. */
  @ForceInline
  boolean isRecent(Object object) {
    return object == latest || object == other;
  }

  boolean contains(Object object) {
    return count != 0 && (isRecent(object) || ((classes & bitOf(object)) != 0 && search(object)));
  }

  private boolean search(Object object) {
    int place = count - 1;
    while (place >= 0 && listed[place] != object) {
      place--;
    }
    if (place < 0 && (hashed == null || !hashed.contains(object))) {
      return false;
    }
    other = latest;
    latest = object;
    return true;
  }

  private static long bitOf(Object object) {
    return 1L << System.identityHashCode(object.getClass());
  }

  void clear() {
    if (count != 0) {
      count = 0;
      classes = 0;
      latest = null;
      other = null;
      hashed = null;
    }
  }
}
