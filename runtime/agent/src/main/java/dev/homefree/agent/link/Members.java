package dev.homefree.agent.link;

import dev.homefree.agent.code.Trust;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The JVM's rules for resolving and selecting members, applied by reflection. */
public final class Members {
  private static final MethodHandle NEEDS_INITIALIZING =
      Privileges.unsafe("shouldBeInitialized", boolean.class, Class.class);
  private static final MethodHandle INITIALIZE =
      Privileges.unsafe("ensureClassInitialized", void.class, Class.class);

  /** Reflection copies a class's whole list of methods on every call. */
  private static final ClassValue<Method[]> DECLARED =
      new ClassValue<>() {
        @Override
        protected Method[] computeValue(Class<?> type) {
          return type.getDeclaredMethods();
        }
      };

  private Members() {}

  /** Loads, without initializing, a class that {@code from} names in the JVM's internal form. */
  static Class<?> load(Class<?> from, String internalName) throws ClassNotFoundException {
    return Class.forName(internalName.replace('/', '.'), false, from.getClassLoader());
  }

  /** Loads a type given by its descriptor, and checks that {@code from} may name it. */
  static void accessibleType(Class<?> from, String descriptor) throws ReflectiveOperationException {
    Type type = Type.getType(descriptor);
    Type element = type.getSort() == Type.ARRAY ? type.getElementType() : type;
    if (element.getSort() == Type.OBJECT) {
      Privileges.actingAs(from).accessClass(load(from, element.getInternalName()));
    }
  }

  static MethodType methodType(Class<?> from, String descriptor) throws ClassNotFoundException {
    List<Class<?>> parameters = new ArrayList<>();
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      parameters.add(classOf(from, parameter));
    }
    return MethodType.methodType(classOf(from, Type.getReturnType(descriptor)), parameters);
  }

  static Class<?> classOf(Class<?> from, Type type) throws ClassNotFoundException {
    return type.getSort() >= Type.ARRAY
        ? load(from, type.getInternalName())
        : MethodType.fromMethodDescriptorString("()".concat(type.getDescriptor()), null)
            .returnType();
  }

  static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field found = findField(owner, name);
    if (found == null) {
      throw new NoSuchFieldException(owner.getName() + "." + name);
    }
    return found;
  }

  private static @Nullable Field findField(@Nullable Class<?> type, String name) {
    if (type == null) {
      return null;
    }
    for (Field field : type.getDeclaredFields()) {
      if (field.getName().equals(name)) {
        return field;
      }
    }
    for (Class<?> contract : type.getInterfaces()) {
      Field constant = findField(contract, name);
      if (constant != null) {
        return constant;
      }
    }
    return findField(type.getSuperclass(), name);
  }

  /** Returns the method that a reference to {@code owner}'s names. */
  static Method resolve(Class<?> owner, String name, MethodType type) throws NoSuchMethodException {
    for (Class<?> at = owner; at != null; at = at.getSuperclass()) {
      Method method = declared(at, name, type);
      if (method != null) {
        return method;
      }
    }
    Method inherited = fromInterfaces(owner, name, type);
    Method found = inherited != null ? inherited : declared(Object.class, name, type);
    if (found == null) {
      throw new NoSuchMethodException(owner.getName() + "." + name + type);
    }
    return found;
  }

  /**
   * Returns what a virtual call of {@code resolved} runs on a receiver, or null if that is unclear.
   */
  static @Nullable Method select(Method resolved, Class<?> receiver) {
    MethodType type = typeOf(resolved);
    boolean packagePrivate =
        (resolved.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0;
    for (Class<?> at = receiver; at != null; at = at.getSuperclass()) {
      Method method = declared(at, resolved.getName(), type);
      if (method != null && (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0) {
        return packagePrivate && !inSamePackage(at, resolved.getDeclaringClass()) ? null : method;
      }
    }
    return fromInterfaces(receiver, resolved.getName(), type);
  }

  /** Prefers a default method; {@code getMethods} has already dropped those that are overridden. */
  private static @Nullable Method fromInterfaces(Class<?> type, String name, MethodType signature) {
    Method found = null;
    for (Method method : type.getMethods()) {
      if (matches(method, name, signature) && (found == null || method.isDefault())) {
        found = method;
      }
    }
    return found;
  }

  private static @Nullable Method declared(Class<?> type, String name, MethodType signature) {
    for (Method method : DECLARED.get(type)) {
      if (matches(method, name, signature)) {
        return method;
      }
    }
    return null;
  }

  private static boolean matches(Method method, String name, MethodType signature) {
    return method.getName().equals(name) && typeOf(method).equals(signature);
  }

  static MethodType typeOf(Executable executable) {
    return MethodType.methodType(
        executable instanceof Method method ? method.getReturnType() : void.class,
        executable.getParameterTypes());
  }

  /**
   * Returns whether another class in {@code host}'s package may use a member that {@code host} may.
   */
  static boolean isOpenToPackage(Class<?> host, Member member) {
    return Modifier.isPublic(member.getModifiers())
        || (!Modifier.isPrivate(member.getModifiers())
            && inSamePackage(host, member.getDeclaringClass()));
  }

  private static boolean inSamePackage(Class<?> one, Class<?> other) {
    return one.getClassLoader() == other.getClassLoader()
        && one.getPackageName().equals(other.getPackageName());
  }

  static boolean isInitialized(Class<?> type) {
    try {
      return !(boolean) NEEDS_INITIALIZING.invokeExact(type);
    } catch (Throwable e) {
      throw new LinkageError(type.getName(), e);
    }
  }

  static void initialize(Class<?> type) throws Throwable {
    INITIALIZE.invokeExact(type);
  }

  static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  static String label(Member member) {
    return Trust.label(
        internalName(member.getDeclaringClass()),
        member instanceof Constructor<?> ? "<init>" : member.getName());
  }
}
