package dev.homefree.agent.copy;

import dev.homefree.agent.boot.ArrayView;
import dev.homefree.agent.boot.Polled;
import dev.homefree.agent.boot.Route;
import dev.homefree.agent.boot.Tracked;
import java.lang.invoke.MethodHandle;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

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

  /** The copies that call nothing. */
  private final Set<MethodHandle> leaves = Collections.newSetFromMap(new WeakHashMap<>());

  private int count;
  private int views;

  Copies(Copier copier, Route route, Class<?> host) {
    this.copier = copier;
    this.route = route;
    this.host = new WeakReference<>(host);
  }

  MethodHandle copyOf(Member method) throws Exception {
    var ofClass = made.computeIfAbsent(method.holder(), unused -> new HashMap<>());
    WeakReference<MethodHandle> known = ofClass.get(method.name() + method.descriptor());
    MethodHandle copy = known == null ? null : known.get();
    if (copy != null) {
      // Whichever call closes a cycle finds its callee copied already.
      return leaves.contains(copy) ? copy : Handles.stepping(copy);
    }
    if (count++ == MOST) {
      throw new Uncopyable("calls more than " + MOST + " methods");
    }
    MethodNode source = files().codeOf(method.holder(), method.name(), method.descriptor());
    boolean isLeaf =
        Stream.of(source.instructions.toArray()).noneMatch(MethodInsnNode.class::isInstance);
    copy = MethodCopy.of(method, source, this);
    if (isLeaf) {
      leaves.add(copy);
    }
    ofClass.put(method.name() + method.descriptor(), new WeakReference<>(copy));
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

  /** Spreads the array instructions over the buffer's views. */
  int nextView() {
    return views++ % ArrayView.SLOTS;
  }

  int routeId() {
    return route.id;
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
