package dev.homefree.agent.keep;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.ClassScan;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.LockedTypes;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.setup.Threads;
import dev.homefree.agent.weave.Weaver;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Makes sure that every holder of a monitor will move its word.
 *
 * <p>Classes that were loaded before the agent have no hooks. Those that might lock the monitor get
 * them now, which spares start-up the work and most of the JDK the hooks. A frame that began in
 * their old code stays without, so the monitor must wait until that has returned.
 */
final class Coverage {
  private static final long AUDIT_NANOS = 10_000_000_000L;
  private static final int SAMPLES = 50;

  private final Instrumentation instrumentation;
  private final Weaver weaver;

  /** For each class with no hooks, by method name, what it might lock. */
  private final Map<Class<?>, Map<String, Set<String>>> unhooked = new WeakHashMap<>();

  /**
   * For each thread, by class and method name, its frames that may be old and what they might lock.
   */
  private final Map<Thread, Map<String, Set<String>>> oldFrames = new WeakHashMap<>();

  private int lapsesAudited = -1;
  private long auditedAt;

  Coverage(Instrumentation instrumentation, Weaver weaver) {
    this.instrumentation = instrumentation;
    this.weaver = weaver;
  }

  /** Returns why the monitor cannot be elided now, or null if it can. */
  @Nullable String obstacleTo(Object monitor) {
    Set<String> description = LockedTypes.describing(monitor);
    String blamed = weaver.blindSpots().blame(description);
    if (blamed == null) {
      audit();
      hook(description);
      blamed = weaver.blindSpots().blame(description);
    }
    if (blamed != null) {
      return blamed.replace('/', '.') + " may take it in a way that the agent cannot see";
    }
    String frame = oldFrameLocking(description);
    return frame == null
        ? null
        : "a thread may take it in " + frame + ", which it entered long ago";
  }

  private void audit() {
    int lapses = weaver.blindSpots().lapses();
    if (lapses == lapsesAudited && System.nanoTime() - auditedAt < AUDIT_NANOS) {
      return;
    }
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (instrumentation.isModifiableClass(type)
          && type != Object.class
          && !Weaver.isOwn(type.getName().replace('.', '/'))
          && !unhooked.containsKey(type)
          && !weaver.records().of(type).isHooked()) {
        unhooked.put(type, lockingOf(type));
      }
    }
    lapsesAudited = lapses;
    auditedAt = System.nanoTime();
  }

  private Map<String, Set<String>> lockingOf(Class<?> type) {
    Map<String, Set<String>> locking = new HashMap<>();
    try {
      byte[] bytes = classFileOf(type);
      ClassReader reader = new ClassReader(bytes);
      ClassScan scan = new ClassScan(reader, bytes, false, Set.of());
      if (scan.isEmpty()) {
        return Map.of();
      }
      ClassNode node = scan.parse();
      Set<String> privateLocks = type.getClassLoader() == null ? privateLocksOf(node) : null;
      for (MethodNode method : node.methods) {
        Set<String> locked = LockedTypes.of(ClassInfo.of(reader), method, privateLocks);
        locking.computeIfAbsent(method.name, unused -> new HashSet<>()).addAll(locked);
      }
    } catch (IOException | AnalyzerException | RuntimeException unreadable) {
      weaver.blindSpots().add(Set.of(Frame.OBJECT), type.getName());
    }
    return locking;
  }

  /**
   * The JDK's own files are quicker to come by, and no agent's change adds a lock on an object of
   * the program's.
   */
  private byte[] classFileOf(Class<?> type) throws IOException {
    String name = type.getName().replace('.', '/') + ".class";
    try (InputStream file =
        type.getModule().isNamed() && Scope.isJdk(type.getModule())
            ? type.getModule().getResourceAsStream(name)
            : null) {
      byte[] bytes = file != null ? file.readAllBytes() : weaver.classFileOf(type);
      if (bytes == null) {
        throw new IOException(name);
      }
      return bytes;
    }
  }

  /**
   * The JDK's private {@code lock} fields of type {@code Object} hold objects that it made for
   * that.
   */
  private static Set<String> privateLocksOf(ClassNode node) {
    Set<String> names = new HashSet<>();
    for (FieldNode field : node.fields) {
      if ((field.access & (ACC_PRIVATE | ACC_FINAL)) == (ACC_PRIVATE | ACC_FINAL)
          && field.desc.equals("Ljava/lang/Object;")
          && field.name.toLowerCase(Locale.ROOT).endsWith("lock")) {
        names.add(field.name);
      }
    }
    return names;
  }

  private void hook(Set<String> description) {
    List<Class<?>> classes = new ArrayList<>();
    Map<String, Set<String>> hooked = new HashMap<>();
    for (Map.Entry<Class<?>, Map<String, Set<String>>> entry : unhooked.entrySet()) {
      if (mayLock(entry.getValue(), description) != null) {
        classes.add(entry.getKey());
        for (Map.Entry<String, Set<String>> method : entry.getValue().entrySet()) {
          hooked.put(entry.getKey().getName() + "." + method.getKey(), method.getValue());
        }
      }
    }
    try {
      weaver.reweave(classes);
    } catch (UnmodifiableClassException | RuntimeException | Error e) {
      hooked.forEach((method, locked) -> weaver.blindSpots().add(locked, method));
    }
    classes.forEach(unhooked::remove);
    if (!hooked.isEmpty()) {
      for (Thread thread : Threads.all()) {
        Map<String, Set<String>> frames = new HashMap<>(hooked);
        frames.keySet().retainAll(methodsOn(thread));
        if (!frames.isEmpty()) {
          oldFrames.computeIfAbsent(thread, unused -> new HashMap<>()).putAll(frames);
        }
      }
    }
  }

  /** Old and new frames look alike, so each thread must once be seen outside the method. */
  private @Nullable String oldFrameLocking(Set<String> description) {
    for (Map.Entry<Thread, Map<String, Set<String>>> entry : oldFrames.entrySet()) {
      for (int samples = 0; ; samples++) {
        String frame = mayLock(entry.getValue(), description);
        if (frame == null) {
          break;
        } else if (samples == SAMPLES) {
          return frame;
        }
        LockSupport.parkNanos(200_000);
        entry.getValue().keySet().retainAll(methodsOn(entry.getKey()));
      }
    }
    return null;
  }

  /** Returns one of the methods that might lock an object so described, or null. */
  private static @Nullable String mayLock(
      Map<String, Set<String>> methods, Set<String> description) {
    for (Map.Entry<String, Set<String>> method : methods.entrySet()) {
      if (LockedTypes.overlap(method.getValue(), description)) {
        return method.getKey();
      }
    }
    return null;
  }

  private static Set<String> methodsOn(Thread thread) {
    Set<String> methods = new HashSet<>();
    for (StackTraceElement frame : thread.getStackTrace()) {
      methods.add(frame.getClassName() + "." + frame.getMethodName());
    }
    return methods;
  }

  /** Such a thread would take its monitor again with no hook to tell. */
  boolean hasReflectiveWaiter() {
    for (Thread thread : Threads.all()) {
      if (thread.getState() != Thread.State.RUNNABLE
          && LockSupport.getBlocker(thread) == null
          && waitsByReflection(thread.getStackTrace())) {
        return true;
      }
    }
    return false;
  }

  private static boolean waitsByReflection(StackTraceElement[] stack) {
    int caller = 0;
    while (caller < stack.length && stack[caller].getClassName().equals("java.lang.Object")) {
      caller++;
    }
    return caller > 0
        && caller < stack.length
        && Stream.of("jdk.internal.reflect.", "java.lang.reflect.", "java.lang.invoke.")
            .anyMatch(stack[caller].getClassName()::startsWith);
  }
}
