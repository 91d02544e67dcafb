package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Doors;
import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.boot.Route;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.weave.Weaver;
import dev.homefree.agent.weave.WovenSite;
import java.lang.invoke.MethodHandle;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives routes their code, and takes it away when a class that it was made from changes. */
public final class Copier {
  private final Scope scope;
  private final ClassFiles files;
  private final Members members;
  private final Consumer<Runnable> keeper;

  /** Each class owns the entries of its sections. */
  private final ClassValue<Map<Route, MethodHandle>> entries =
      new ClassValue<>() {
        @Override
        protected Map<Route, MethodHandle> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  // Guarded by this, so that no entry is installed once its sources have changed.
  private final Set<Route> installed = Collections.newSetFromMap(new WeakHashMap<>());
  private int redefinitions;

  /**
   * Makes a copier.
   *
   * @param keeper runs work on the keeper's thread
   */
  public Copier(Weaver weaver, Scope scope, Consumer<Runnable> keeper) {
    this.scope = scope;
    this.keeper = keeper;
    this.files = new ClassFiles(weaver);
    this.members = new Members(files);
  }

  /** Makes the route's entry, or closes the route. */
  public void copy(WovenSite site, Route route) {
    Class<?> host = site.record().type();
    if (host == null) {
      route.close("is in a class that has been unloaded");
      return;
    }
    int before = redefinitions();
    try {
      Discipline discipline = route.isTracked ? Discipline.TRACKED : Discipline.POLLED;
      MethodHandle entry =
          SectionCopy.of(
              site, host, route.id, new Copies(this, discipline, host, work -> later(route, work)));
      entries.get(host).put(route, entry);
      install(route, entry, site.hasDoor() ? doorFor(route, entry, host) : null, before);
    } catch (Exception | LinkageError e) {
      route.close(Copies.reasonFor(e));
    }
  }

  private MethodHandle doorFor(Route route, MethodHandle entry, Class<?> host) {
    Route other = route.isTracked ? route.site.polling : route.site.tracked;
    MethodHandle otherEntry = other.hasCode() ? entries.get(host).get(other) : null;
    if (otherEntry == null) {
      return entry;
    }
    return route.isTracked
        ? Handles.byRoute(entry, otherEntry)
        : Handles.byRoute(otherEntry, entry);
  }

  private synchronized int redefinitions() {
    return redefinitions;
  }

  private synchronized void install(
      Route route, MethodHandle entry, @Nullable MethodHandle door, int expectedRedefinitions) {
    if (redefinitions == expectedRedefinitions) {
      installed.add(route);
      if (door != null) {
        Doors.open(route.site.id, door);
      }
      route.install(entry);
    }
  }

  /** Called by any thread, before the class's new code can run. */
  public void redefining(Class<?> type) {
    if (files.forget(type)) {
      dropAll();
    }
  }

  private synchronized void dropAll() {
    redefinitions++;
    for (Route route : installed) {
      route.uninstall();
      Doors.shut(route.site.id);
    }
    installed.clear();
    // Last, so that an attempt on a lock of the new era cannot find an old entry.
    Hooks.era = new Object();
  }

  /**
   * For any thread. Has the keeper do something, and sends the route's sections to the lock until
   * then.
   */
  public void later(Route route, Runnable work) {
    route.setWaiting(true);
    boolean submitted = false;
    try {
      keeper.accept(new ForRoute(route, work));
      submitted = true;
    } finally {
      if (!submitted) {
        route.setWaiting(false);
      }
    }
  }

  private record ForRoute(Route route, Runnable work) implements Runnable {
    @Override
    public void run() {
      try {
        work.run();
      } finally {
        route.setWaiting(false);
      }
    }
  }

  Scope scope() {
    return scope;
  }

  ClassFiles files() {
    return files;
  }

  Members members() {
    return members;
  }
}
