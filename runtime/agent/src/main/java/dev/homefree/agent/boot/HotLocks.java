package dev.homefree.agent.boot;

import java.util.ArrayList;
import java.util.List;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The locks that have a version word. There are few, and they are found by comparing references,
 * since hashing a locked object would inflate its monitor.
 */
public final class HotLocks {
  // Null while empty, and replaced, never changed. Volatile, so that a thread that acquires a lock
  // after it was added finds it; see HotLock.open for those that acquired it before.
  private static volatile HotLock @Nullable [] monitors;
  private static volatile HotLock @Nullable [] synchronizers;

  private HotLocks() {}

  @ForceInline
  public static @Nullable HotLock monitor(@Nullable Object monitor) {
    HotLock[] table = monitors;
    return table == null || monitor == null ? null : find(table, monitor);
  }

  @ForceInline
  public static @Nullable HotLock synchronizer(Object synchronizer) {
    HotLock[] table = synchronizers;
    return table == null ? null : find(table, synchronizer);
  }

  @ForceInline
  private static @Nullable HotLock find(HotLock[] table, Object key) {
    // Most often there is one, and then no loop is entered.
    HotLock first = table[0];
    return first.guards(key) ? first : table.length == 1 ? null : findFurther(table, key);
  }

  @DontInline
  private static @Nullable HotLock findFurther(HotLock[] table, Object key) {
    for (int i = 1; i < table.length; i++) {
      if (table[i].guards(key)) {
        return table[i];
      }
    }
    return null;
  }

  /** Replaces the tables. Any lock that is left out must have been retired. */
  public static void publish(List<HotLock> all) {
    monitors = select(all, true);
    synchronizers = select(all, false);
  }

  private static HotLock @Nullable [] select(List<HotLock> all, boolean monitor) {
    List<HotLock> chosen = new ArrayList<>();
    for (HotLock hot : all) {
      if (hot.isMonitor() == monitor) {
        chosen.add(hot);
      }
    }
    return chosen.isEmpty() ? null : chosen.toArray(new HotLock[0]);
  }
}
