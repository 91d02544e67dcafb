package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Polled;
import dev.homefree.agent.boot.Route;
import dev.homefree.agent.boot.Tracked;
import java.lang.invoke.MethodHandle;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * The copies behind one route. Each route has its own, so that the JIT profiles them for that one
 * section, and so that they go when it does.
 */
final class Copies {
  private static final int MOST = 500;

  private final Copier copier;
  private final Route route;
  private final WeakReference<Class<?>> host;
  private final Callees callees = new Callees(this);

  /** Weak, since a link may be the only thing that should keep a copy, or its class, alive. */
  private final Map<Class<?>, Map<String, WeakReference<MethodHandle>>> made = new WeakHashMap<>();

  private int count;

  Copies(Copier copier, Route route, Class<?> host) {
    this.copier = copier;
    this.route = route;
    this.host = new WeakReference<>(host);
  }

  MethodHandle copyOf(Member method) throws Exception {
    var ofClass = made.computeIfAbsent(method.holder(), unused -> new HashMap<>());
    WeakReference<MethodHandle> known = ofClass.get(method.name() + method.descriptor());
    MethodHandle copy = known == null ? null : known.get();
    if (copy == null) {
      if (count++ == MOST) {
        throw new Uncopyable("calls more than " + MOST + " methods");
      }
      copy = MethodCopy.of(method, this);
      ofClass.put(method.name() + method.descriptor(), new WeakReference<>(copy));
    }
    return copy;
  }

  /** Has the keeper do something for the route, which sends sections to the lock until then. */
  void later(Runnable work) {
    copier.later(route, work);
  }

  static String reasonFor(Throwable failure) {
    return failure instanceof Uncopyable refusal
        ? refusal.reason()
        : "cannot be copied: " + failure;
  }

  boolean outlives(Class<?> type) {
    Class<?> section = host.get();
    return section != null && Classes.outlives(type, section);
  }

  boolean isTracked() {
    return route.isTracked;
  }

  Class<?> accesses() {
    return route.isTracked ? Tracked.class : Polled.class;
  }

  boolean excludes(String className) {
    return copier.scope().excludes(className);
  }

  Callees callees() {
    return callees;
  }

  ClassFiles files() {
    return copier.files();
  }

  Members members() {
    return copier.members();
  }
}
