package dev.homefree.agent.copy;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Loads classes as another class would see them, without initializing them. */
final class Classes {
  private static final MethodHandle NEEDS_INITIALIZING =
      Privileges.unsafe("shouldBeInitialized", boolean.class, Class.class);

  private Classes() {}

  static String nameOf(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  static Class<?> load(Class<?> from, String internalName) throws Uncopyable {
    try {
      return Class.forName(internalName.replace('/', '.'), false, from.getClassLoader());
    } catch (ClassNotFoundException | LinkageError | RuntimeException e) {
      throw new Uncopyable("uses " + internalName.replace('/', '.') + ", which cannot be loaded");
    }
  }

  /** Loads a class that {@code from} is to name in an instruction. */
  static Class<?> name(Class<?> from, String internalName) throws Uncopyable {
    Class<?> type = load(from, internalName);
    if (!mayName(from, type)) {
      throw new Uncopyable("uses " + type.getName() + ", which it may not name");
    }
    return type;
  }

  static boolean mayName(Class<?> from, Class<?> type) {
    if (type.isArray()) {
      return mayName(from, type.getComponentType());
    }
    try {
      return type.isPrimitive() || Privileges.actingAs(from).accessClass(type) == type;
    } catch (IllegalAccessException e) {
      return false;
    }
  }

  static Class<?> load(Class<?> from, Type type) throws Uncopyable {
    return type.getSort() >= Type.ARRAY
        ? load(from, type.getInternalName())
        : erased("()" + type.getDescriptor()).returnType();
  }

  static MethodType methodType(Class<?> from, String descriptor) throws Uncopyable {
    List<Class<?>> parameters = new ArrayList<>();
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      parameters.add(load(from, parameter));
    }
    return MethodType.methodType(load(from, Type.getReturnType(descriptor)), parameters);
  }

  /** Returns the type of a descriptor that names only the JDK's classes. */
  static MethodType erased(String descriptor) {
    return MethodType.fromMethodDescriptorString(descriptor, null);
  }

  /**
   * Returns the descriptor of a call's copy: the receiver, if any, then the arguments, then the
   * attempt. Every reference is an {@code Object}, so that linking it loads nothing.
   */
  static String copyDescriptor(boolean hasReceiver, String descriptor) {
    StringBuilder erased = new StringBuilder(hasReceiver ? "(Ljava/lang/Object;" : "(");
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      erased.append(erase(parameter));
    }
    return erased + Type.getDescriptor(Attempt.class) + ")" + erase(Type.getReturnType(descriptor));
  }

  private static String erase(Type type) {
    return type.getSort() >= Type.ARRAY ? "Ljava/lang/Object;" : type.getDescriptor();
  }

  /** Returns the class that the verifier would merge two references into. */
  static String commonSuperclass(Class<?> from, String one, String other) {
    try {
      Class<?> first = load(from, one);
      Class<?> second = load(from, other);
      if (second.isAssignableFrom(first)) {
        return other;
      }
      if (Object[].class.isAssignableFrom(first) && Object[].class.isAssignableFrom(second)) {
        String element =
            commonSuperclass(
                from, nameOf(first.getComponentType()), nameOf(second.getComponentType()));
        return "[" + Type.getObjectType(element).getDescriptor();
      }
      while (first != null && !first.isAssignableFrom(second)) {
        first = first.getSuperclass();
      }
      return first == null ? Frame.OBJECT : nameOf(first);
    } catch (Uncopyable missing) {
      return Frame.OBJECT;
    }
  }

  static boolean inSamePackage(Class<?> one, Class<?> other) {
    return one.getClassLoader() == other.getClassLoader()
        && one.getPackageName().equals(other.getPackageName());
  }

  static boolean isInitialized(Class<?> type) {
    try {
      return !(boolean) NEEDS_INITIALIZING.invokeExact(type);
    } catch (Throwable e) {
      throw Handles.unchecked(e);
    }
  }

  /** Returns whether holding {@code type} for as long as {@code host} lives keeps nothing alive. */
  static boolean outlives(Class<?> type, Class<?> host) {
    ClassLoader loader = type.getClassLoader();
    return loader == null
        || isAncestor(loader, host.getClassLoader())
        || isAncestor(loader, ClassLoader.getSystemClassLoader());
  }

  private static boolean isAncestor(ClassLoader ancestor, @Nullable ClassLoader loader) {
    return loader != null && (loader == ancestor || isAncestor(ancestor, loader.getParent()));
  }
}
