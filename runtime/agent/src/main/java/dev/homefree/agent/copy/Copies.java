package dev.homefree.agent.copy;

import dev.homefree.agent.boot.ArrayView;
import dev.homefree.agent.boot.LoopCode;
import java.lang.invoke.MethodHandle;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The copies behind one route or loop body. Each has its own, so that the JIT profiles them for it
 * alone, and so that they go when it does.
 */
final class Copies {
  private static final int MOST = 500;

  private final Copier copier;
  private final Discipline discipline;
  private final Consumer<Runnable> keeper;
  private final WeakReference<Class<?>> host;
  private final Callees callees = new Callees(this);

  /** Weak, since a link may be the only thing that should keep a copy, or its class, alive. */
  private final Map<Class<?>, Map<String, WeakReference<MethodHandle>>> made = new WeakHashMap<>();

  /** The copies that call nothing. */
  private final Set<MethodHandle> leaves = Collections.newSetFromMap(new WeakHashMap<>());

  /** Added to by the keeper, and read by a loop's caller. */
  private final List<String> siteNames =
      Collections.synchronizedList(
          new ArrayList<>(List.of("an array or a reference that the JDK read")));

  private int count;
  private int views;

  /**
   * Makes an empty set.
   *
   * @param keeper has the keeper do something, and holds attempts back until then
   */
  Copies(Copier copier, Discipline discipline, Class<?> host, Consumer<Runnable> keeper) {
    this.copier = copier;
    this.discipline = discipline;
    this.keeper = keeper;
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

  void later(Runnable work) {
    keeper.accept(work);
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

  /** Returns the number by which a loop's log names the data. */
  int siteFor(String data) {
    if (siteNames.size() == LoopCode.MOST_SITES) {
      return 0;
    }
    siteNames.add(data);
    return siteNames.size() - 1;
  }

  String nameOf(int site) {
    return siteNames.get(site < siteNames.size() ? site : 0);
  }

  boolean isLooped() {
    return discipline == Discipline.LOOPED;
  }

  /** Returns whether an attempt may call the method itself. */
  boolean isPure(Member method) {
    return isLooped() ? LoopTrust.isPure(method) : Trust.isPure(method, isTracked());
  }

  boolean isTracked() {
    return discipline == Discipline.TRACKED;
  }

  Class<?> accesses() {
    return discipline.accesses;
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
