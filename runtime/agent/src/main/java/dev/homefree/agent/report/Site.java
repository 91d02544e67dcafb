package dev.homefree.agent.report;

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
  /** A constant, so that the JIT drops the counting when nobody has asked for a report. */
  public static final boolean COUNTING = Installation.options().report() != null;

  /**
   * Indexed by id. Replaced under the class's monitor; volatile to publish it and its newest site.
   */
  private static volatile Site[] all = new Site[64];

  private static int count;

  private final int id;
  private final String location;
  private final LongAdder elided = new LongAdder();
  private final LongAdder owned = new LongAdder();
  private final LongAdder locked = new LongAdder();
  private final LongAdder aborts = new LongAdder();
  private final Map<String, LongAdder> reasons = new ConcurrentHashMap<>();

  /** Descriptors of the types that the section's speculative form must be able to name. */
  private volatile Set<String> types = Set.of();

  private volatile @Nullable String refusal;

  /** Set once the types have been checked. Volatile, to publish the linker that was set before. */
  private volatile boolean accepted;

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

  public Set<String> types() {
    return types;
  }

  public boolean isRefused() {
    return refusal != null;
  }

  public void accept() {
    accepted = true;
  }

  public boolean isAccepted() {
    return accepted;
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
    if (COUNTING) {
      reasons.computeIfAbsent(reason, key -> new LongAdder()).increment();
    }
  }

  private void add(LongAdder counter) {
    if (COUNTING) {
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
