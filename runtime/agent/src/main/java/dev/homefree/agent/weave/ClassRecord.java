package dev.homefree.agent.weave;

import dev.homefree.agent.code.Opening;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the agent knows of one class. It is made before the class is, and does not pin it. */
public final class ClassRecord {
  private final WeakReference<Module> loader;
  private final String name;

  // Each is written while the class is being loaded or retransformed, or by the keeper just
  // before; volatile for other threads.
  volatile boolean hooked;
  volatile boolean collection;
  private volatile boolean altered;

  /** By name and descriptor, the synchronized methods that were turned into blocks. */
  volatile Set<String> converted = Set.of();

  /** By the names of a method and of its callee, calls that turned out to take a contended lock. */
  private volatile Map<List<String>, Opening> lockingCalls = Map.of();

  /** Guarded by {@link Sites}. */
  private @Nullable Map<String, WovenSite> sites;

  /**
   * Makes a record.
   *
   * @param loader the class loader's unnamed module, which stands for the loader
   */
  ClassRecord(WeakReference<Module> loader, String name) {
    this.loader = loader;
    this.name = name;
  }

  boolean isUnloaded() {
    return loader.get() == null;
  }

  /** Whether the class can never be unloaded. */
  boolean isPermanent() {
    Module module = loader.get();
    return module != null
        && (module.getClassLoader() == null
            || module.getClassLoader() == ClassLoader.getSystemClassLoader());
  }

  /** Returns null if the class has been unloaded. */
  public @Nullable Class<?> type() {
    Module module = loader.get();
    try {
      return module == null
          ? null
          : Class.forName(name.replace('/', '.'), false, module.getClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }

  /** Whether the class has the hooks that it needs. */
  public boolean isHooked() {
    return hooked;
  }

  /** Whether it is one of the JDK's synchronized collections. */
  public boolean isCollection() {
    return collection;
  }

  /** Whether another agent has changed the class, so that its real code cannot be known. */
  public boolean isAltered() {
    return altered;
  }

  void markAltered() {
    altered = true;
  }

  public boolean wasConverted(String method, String descriptor) {
    return converted.contains(method.concat(descriptor));
  }

  /** Returns false if the call was known already. For the keeper alone. */
  public boolean addLockingCall(String method, String callee, Opening opening) {
    Map<List<String>, Opening> more = new HashMap<>(lockingCalls);
    boolean added = more.putIfAbsent(List.of(method, callee), opening) == null;
    lockingCalls = more;
    return added;
  }

  @Nullable Opening openingOf(String method, String callee) {
    return lockingCalls.isEmpty() ? null : lockingCalls.get(List.of(method, callee));
  }

  Set<String> lockingCallees() {
    if (lockingCalls.isEmpty()) {
      return Set.of();
    }
    Set<String> callees = new HashSet<>();
    for (List<String> call : lockingCalls.keySet()) {
      callees.add(call.get(1));
    }
    return callees;
  }

  Map<String, WovenSite> sites() {
    if (sites == null) {
      sites = new HashMap<>();
    }
    return sites;
  }
}
