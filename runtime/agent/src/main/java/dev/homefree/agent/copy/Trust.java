package dev.homefree.agent.copy;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * The few things decided by name. Everything else, collections included, is judged by its bytecode.
 */
final class Trust {
  /** Immutable, and full of intrinsics and benign caches that a copy would only spoil. */
  private static final Set<String> VALUE_CLASSES =
      inJavaLang("String Integer Long Short Byte Character Boolean Float Double Math StrictMath");

  /** Their methods that have an effect, read global state, or allocate as much as a number says. */
  private static final Set<String> IMPURE_VALUE_METHODS =
      Set.of(
          "<init>", "intern", "random", "getInteger", "getLong", "getBoolean", "repeat", "indent");

  /** Mostly native; none has an effect, or reads anything that a lock could guard. */
  private static final Set<String> PURE_METHODS =
      inJavaLang(
          """
          Object.getClass Object.hashCode Enum.hashCode System.identityHashCode
          System.getSecurityManager Thread.currentThread Thread.currentCarrierThread Thread.getId
          Thread.threadId Thread.isVirtual reflect/Array.getLength ref/Reference.reachabilityFence
          Class.isInstance Class.isAssignableFrom Class.cast Class.isArray Class.isPrimitive
          Class.isInterface Class.isEnum Class.isAnnotation Class.isSynthetic Class.isRecord
          Class.isHidden Class.getComponentType Class.componentType Class.getSuperclass
          Class.getInterfaces Class.getModifiers Class.getName Class.getSimpleName
          Class.getCanonicalName Class.getTypeName Class.getPackageName Class.getModule
          Class.toString""");

  /** Pure unless there is a security manager, which would look at their caller. */
  private static final Set<String> CHECKED_METHODS =
      inJavaLang("Class.getClassLoader Thread.getContextClassLoader ClassLoader.getParent");

  /**
   * These read memory that a buffer would not see. The collector never takes the program's locks,
   * so what it clears needs no watch.
   */
  private static final Set<String> READING_METHODS =
      inJavaLang(
          """
          ref/Reference.get ref/Reference.refersTo ref/SoftReference.get reflect/Array.get
          reflect/Array.getInt reflect/Array.getLong reflect/Array.getDouble""");

  private static final Set<String> ARRAY_READERS =
      Set.of("equals", "hashCode", "mismatch", "compare");

  /** Their bytecode is not what the JVM runs, or tells who really holds a lock. */
  private static final List<String> NEVER_COPIED =
      List.of(
          "java/lang/invoke/",
          "java/util/concurrent/locks/",
          "jdk/internal/reflect/",
          "jdk/internal/vm/",
          "jdk/internal/misc/Unsafe",
          "sun/misc/Unsafe",
          "java/lang/Homefree");

  private Trust() {}

  private static Set<String> inJavaLang(String names) {
    return Stream.of(names.split("\\s+")).map("java/lang/"::concat).collect(Collectors.toSet());
  }

  /** Returns whether an attempt may call the method itself, even on an inconsistent view. */
  @SuppressWarnings("removal") // Always null on the JDKs that have dropped it.
  static boolean isPure(Member method, boolean tracked) {
    String name = method.owner() + "." + method.name();
    if (VALUE_CLASSES.contains(method.owner())) {
      return method.name().equals("equals")
          || method.name().equals("compareTo")
          || (!IMPURE_VALUE_METHODS.contains(method.name())
              && areValues(Type.getArgumentTypes(method.descriptor())));
    }
    return PURE_METHODS.contains(name)
        || (CHECKED_METHODS.contains(name) && System.getSecurityManager() == null)
        || (!tracked && (READING_METHODS.contains(name) || readsPrimitiveArrays(method)));
  }

  private static boolean readsPrimitiveArrays(Member method) {
    return method.holder() == Arrays.class
        && ARRAY_READERS.contains(method.name())
        && !method.descriptor().contains("L");
  }

  /**
   * Returns whether an {@code invokedynamic} only makes a lambda, or computes on immutable values.
   */
  static boolean isPure(InvokeDynamicInsnNode site, Class<?> host) {
    return Stream.of(site.bsmArgs).noneMatch(ConstantDynamic.class::isInstance)
        && switch (site.bsm.getOwner()) {
          case "java/lang/invoke/LambdaMetafactory" -> true;
          case "java/lang/invoke/StringConcatFactory" ->
              areValues(Type.getArgumentTypes(site.desc));
          case "java/lang/runtime/SwitchBootstraps" -> site.bsm.getName().equals("typeSwitch");
          case "java/lang/runtime/ObjectMethods" ->
              host.isRecord()
                  && Stream.of(host.getRecordComponents())
                      .allMatch(part -> isPlain(part.getType(), site.name));
          default -> false;
        };
  }

  /** Whether a record's generated method runs none of the program's code for such a component. */
  private static boolean isPlain(Class<?> type, String method) {
    return areValues(Type.getType(type))
        || type == Class.class
        || (type.isEnum() && !method.equals("toString"));
  }

  static boolean mayCopy(Member method) {
    String owner = method.owner();
    if (method.holder() == ReentrantReadWriteLock.class) {
      return method.name().equals("readLock") || method.name().equals("writeLock");
    }
    return NEVER_COPIED.stream().noneMatch(owner::startsWith)
        && !READING_METHODS.contains(owner + "." + method.name())
        && !(method.holder() == Thread.class && method.name().equals("onSpinWait"));
  }

  /** Whether a volatile field belongs to the collector's machinery, and so needs no watch. */
  static boolean needsNoWatch(Member field) {
    return field.owner().startsWith("java/lang/ref/");
  }

  private static boolean areValues(Type... types) {
    return Stream.of(types)
        .allMatch(
            type -> type.getSort() < Type.ARRAY || VALUE_CLASSES.contains(type.getInternalName()));
  }
}
