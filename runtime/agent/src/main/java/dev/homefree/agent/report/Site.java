package dev.homefree.agent.report;

import dev.homefree.agent.link.Members;
import dev.homefree.agent.setup.Installation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One place where a lock is taken. It refers to no class, so it keeps none from being unloaded. */
public final class Site {
  /**
   * Indexed by id. Replaced under the class's monitor; volatile to publish it and its newest site.
   */
  private static volatile Site[] all = new Site[64];

  private static int count;

  private final int id;
  private final String location;
  private final boolean counting = Installation.options().report() != null;
  private final LongAdder elided = new LongAdder();
  private final LongAdder owned = new LongAdder();
  private final LongAdder locked = new LongAdder();
  private final LongAdder aborts = new LongAdder();
  private final Map<String, LongAdder> reasons = new ConcurrentHashMap<>();

  /** Descriptors of the types that the section's speculative form must be able to name. */
  private volatile Set<String> types = Set.of();

  private volatile @Nullable String refusal;

  /** Racy, like a cached hash: true only once the types have been checked. */
  private boolean usable;

  private Site(int id, String location) {
    this.id = id;
    this.location = location;
  }

  public static synchronized Site register(String location) {
    Site site = new Site(count, location);
    Site[] sites = count < all.length ? all : Arrays.copyOf(all, 2 * count);
    sites[count++] = site;
    all = sites;
    return site;
  }

  public static Site byId(int id) {
    return all[id];
  }

  static synchronized List<Site> registered() {
    return List.of(Arrays.copyOf(all, count));
  }

  public int id() {
    return id;
  }

  public void needsTypes(Set<String> descriptors) {
    types = descriptors;
  }

  public void refuse(String reason) {
    refusal = reason;
  }

  /** Returns whether the speculative form can be linked, checking that on the first call. */
  public boolean isUsable(Class<?> host) {
    return usable || (refusal == null && check(host));
  }

  private boolean check(Class<?> host) {
    try {
      for (String descriptor : types) {
        Members.accessibleType(host, descriptor);
      }
      usable = true;
    } catch (ReflectiveOperationException | LinkageError e) {
      refuse("uses a class that it cannot load or name: " + e.getMessage());
    }
    return usable;
  }

  public void countElided() {
    add(elided);
  }

  public void countLocked() {
    add(locked);
  }

  public void countOwned() {
    add(owned);
  }

  public void countAbort() {
    add(aborts);
  }

  /** Notes why an attempt needed the real lock. */
  public void countReason(String reason) {
    if (counting) {
      reasons.computeIfAbsent(reason, key -> new LongAdder()).increment();
    }
  }

  private void add(LongAdder counter) {
    if (counting) {
      counter.increment();
    }
  }

  String location() {
    return location;
  }

  /** Returns the lines that follow the location in the report. */
  List<String> describe() {
    if (refusal != null) {
      return List.of("not woven: " + refusal);
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "elided %d, became owner %d, locked %d, aborts %d",
            elided.sum(),
            owned.sum(),
            locked.sum(),
            aborts.sum()));
    reasons.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, LongAdder>>comparingLong(
                    reason -> -reason.getValue().sum())
                .thenComparing(Map.Entry::getKey))
        .forEach(reason -> lines.add(reason.getValue().sum() + " x " + reason.getKey()));
    return lines;
  }
}
