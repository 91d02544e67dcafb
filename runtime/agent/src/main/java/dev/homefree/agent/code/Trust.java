package dev.homefree.agent.code;

import java.util.List;
import java.util.Set;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The few things decided by name. Everything else, collections included, is judged by its bytecode.
 */
public final class Trust {
  /** Immutable, and full of intrinsics and benign races that a copy would only spoil. */
  private static final Set<String> VALUE_CLASSES =
      Set.of(
          "java/lang/String",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Short",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Boolean",
          "java/lang/Float",
          "java/lang/Double",
          "java/lang/Math",
          "java/lang/StrictMath");

  /** Their methods that have an effect, read global state, or allocate as much as a number says. */
  private static final Set<String> IMPURE_VALUE_METHODS =
      Set.of(
          "<init>", "intern", "random", "getInteger", "getLong", "getBoolean", "repeat", "indent");

  /** Mostly native; none has an effect, or reads anything that a lock could guard. */
  private static final Set<String> PURE_METHODS =
      Set.of(
          "java/lang/Object.getClass",
          "java/lang/Object.hashCode",
          "java/lang/Enum.hashCode",
          "java/lang/System.identityHashCode",
          "java/lang/Thread.currentThread",
          "java/lang/Class.isInstance",
          "java/lang/Class.isArray",
          "java/lang/Class.isPrimitive",
          "java/lang/Class.isAssignableFrom",
          "java/lang/Class.getComponentType",
          "java/lang/Class.getSuperclass",
          "java/lang/Class.getName",
          "java/lang/Class.cast",
          "dev/homefree/agent/locks/Monitors.lockOf",
          "dev/homefree/agent/locks/ElidingReadWriteLock.readLock",
          "dev/homefree/agent/locks/ElidingReadWriteLock.writeLock");

  /** Code that looks at its caller, which must therefore be the program's own class. */
  private static final List<String> CALLER_SENSITIVE =
      List.of(
          "java/lang/reflect/",
          "java/lang/invoke/",
          "java/lang/Class",
          "java/lang/StackWalker",
          "java/lang/Module",
          "java/lang/System$Logger",
          "java/security/",
          "java/sql/DriverManager",
          "java/util/logging/",
          "java/util/ServiceLoader",
          "java/util/ResourceBundle",
          "jdk/internal/reflect/",
          "sun/");

  private static final Set<String> COPIED_JDK_PACKAGES =
      Set.of(
          "java/lang",
          "java/math",
          "java/time",
          "java/util",
          "java/util/function",
          "java/util/stream",
          "java/util/concurrent",
          "java/util/concurrent/atomic",
          "jdk/internal/util");

  /** These have fields or methods that the JVM treats specially. */
  private static final List<String> NEVER_COPIED =
      List.of(
          "java/lang/Thread",
          "java/lang/VirtualThread",
          "java/lang/System",
          "java/lang/Runtime",
          "java/lang/Class",
          "java/lang/Throwable",
          "java/lang/ScopedValue",
          "dev/homefree/agent/boot/",
          "dev/homefree/agent/locks/",
          "dev/homefree/internal/",
          "dev/homefree/machine/",
          "dev/homefree/Elided",
          "dev/homefree/Tx");

  private static final Set<String> OVERRIDABLE = Set.of("java/lang/Object.hashCode");

  private Trust() {}

  /**
   * Returns whether the method that {@code owner} declares may simply be called by a doomed
   * attempt.
   */
  public static boolean isPure(String owner, String name, String descriptor) {
    if (!VALUE_CLASSES.contains(owner)) {
      return PURE_METHODS.contains(owner + "." + name);
    }
    if (name.equals("equals") || name.equals("compareTo")) {
      return true;
    }
    return !IMPURE_VALUE_METHODS.contains(name)
        && !isMonitorMethod(name)
        && areValues(Type.getArgumentTypes(descriptor));
  }

  /** As {@link #isPure}, for whichever method the instruction turns out to call. */
  public static boolean isPure(MethodInsnNode call) {
    return (isPure(call.owner, call.name, call.desc)
            && !OVERRIDABLE.contains(call.owner + "." + call.name))
        || (call.name.equals("getClass") && call.desc.equals("()Ljava/lang/Class;"));
  }

  /**
   * Returns whether an {@code invokedynamic} only makes a lambda, or computes on immutable values.
   */
  static boolean isPure(InvokeDynamicInsnNode site) {
    return switch (site.bsm.getOwner()) {
      case "java/lang/invoke/LambdaMetafactory" -> true;
      case "java/lang/invoke/StringConcatFactory" -> areValues(Type.getArgumentTypes(site.desc));
      case "java/lang/runtime/ObjectMethods" -> hasOnlyValueComponents(site);
      default -> false;
    };
  }

  public static boolean looksAtCaller(String owner, String name) {
    return !owner.equals("java/lang/reflect/Array")
        && !PURE_METHODS.contains(owner + "." + name)
        && ((startsWithAny(owner, CALLER_SENSITIVE)
                && !owner.endsWith("Exception")
                && !owner.endsWith("Error"))
            || name.equals("newUpdater")
            || (owner.equals("java/lang/System") && name.startsWith("load")));
  }

  public static boolean mayCopy(String className, boolean inJdk) {
    return !startsWithAny(className, NEVER_COPIED)
        && (!inJdk
            || COPIED_JDK_PACKAGES.contains(className.substring(0, className.lastIndexOf('/'))));
  }

  /** Returns {@code TreeMap.put} for a report. */
  public static String label(String owner, String member) {
    return owner.substring(owner.lastIndexOf('/') + 1) + "." + member;
  }

  private static boolean isMonitorMethod(String name) {
    return name.equals("wait") || name.startsWith("notify");
  }

  private static boolean hasOnlyValueComponents(InvokeDynamicInsnNode site) {
    for (Object argument : site.bsmArgs) {
      if (argument instanceof Handle getter && !areValues(Type.getType(getter.getDesc()))) {
        return false;
      }
    }
    return true;
  }

  private static boolean areValues(Type... types) {
    for (Type type : types) {
      if (type.getSort() >= Type.ARRAY && !VALUE_CLASSES.contains(type.getInternalName())) {
        return false;
      }
    }
    return true;
  }

  private static boolean startsWithAny(String name, List<String> prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
