package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;

/**
 * Sections' entries as constants, which the JIT can call directly or inline. Old class files have
 * no {@code invokedynamic} to do that. A door holds its class for good, so only classes that are
 * never unloaded get one.
 */
public final class Doors {
  /** Sites with higher numbers get none. */
  public static final int MOST = 1 << 14;

  /**
   * By site. An element is set before its route invites anyone, and that orders it before any use.
   */
  @Stable private static final @Nullable MutableCallSite[] ALL = new MutableCallSite[MOST];

  /** The sites that have doors, as constants too. Set before a site's class is defined. */
  @Stable private static final @Nullable Site[] SITES = new Site[MOST];

  private Doors() {}

  public static void reserve(Site site) {
    SITES[site.id] = site;
  }

  @ForceInline
  static @Nullable Site site(int id) {
    return id < MOST ? SITES[id] : null;
  }

  @ForceInline
  static MethodHandle entry(int site) {
    return requireNonNull(ALL[site]).getTarget();
  }

  public static void open(int site, MethodHandle entry) {
    MutableCallSite door = ALL[site];
    if (door == null) {
      ALL[site] = new MutableCallSite(entry);
    } else {
      door.setTarget(entry);
    }
  }

  /** Has the door, if there is one, send every section to the lock. */
  public static void shut(int site) {
    MutableCallSite door = site < MOST ? ALL[site] : null;
    if (door != null) {
      door.setTarget(MethodHandles.empty(door.type()));
    }
  }
}
