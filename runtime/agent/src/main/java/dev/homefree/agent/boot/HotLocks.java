package dev.homefree.agent.boot;

import java.lang.ref.WeakReference;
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
  private static volatile @Nullable Table monitors;
  private static volatile @Nullable Table synchronizers;

  /** Most often there is one lock, and then no loop is entered. */
  private static final class Table extends WeakReference<Object> {
    final HotLock first;
    final HotLock @Nullable [] others;

    Table(List<HotLock> locks) {
      super(locks.get(0).get());
      first = locks.get(0);
      others = locks.size() == 1 ? null : locks.subList(1, locks.size()).toArray(new HotLock[0]);
    }

    @ForceInline
    @Nullable HotLock find(Object key) {
      return get() == key ? first : others == null ? null : findFurther(others, key);
    }
  }

  private HotLocks() {}

  @ForceInline
  public static @Nullable HotLock monitor(@Nullable Object monitor) {
    Table table = monitors;
    return table == null || monitor == null ? null : table.find(monitor);
  }

  @ForceInline
  public static @Nullable HotLock synchronizer(Object synchronizer) {
    Table table = synchronizers;
    return table == null ? null : table.find(synchronizer);
  }

  @DontInline
  private static @Nullable HotLock findFurther(HotLock[] locks, Object key) {
    for (HotLock hot : locks) {
      if (hot.guards(key)) {
        return hot;
      }
    }
    return null;
  }

  /** Replaces the tables. Any lock that is left out must have been retired. */
  public static void publish(List<HotLock> all) {
    monitors = select(all, true);
    synchronizers = select(all, false);
  }

  private static @Nullable Table select(List<HotLock> all, boolean monitor) {
    List<HotLock> chosen = new ArrayList<>();
    for (HotLock hot : all) {
      if (hot.isMonitor() == monitor) {
        chosen.add(hot);
      }
    }
    return chosen.isEmpty() ? null : new Table(chosen);
  }
}
