package dev.homefree.agent.link;

import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.code.Unsupported;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Speculative forms, written by hand, of the native methods that allocate or copy. */
final class Intrinsics {
  private static final MethodHandle ALLOCATE =
      Privileges.unsafe("allocateInstance", Object.class, Class.class);

  private static final String RAW_WRITE = "writes through Unsafe";

  private Intrinsics() {}

  static @Nullable MethodHandle find(Instruction call) throws ReflectiveOperationException {
    Class<?> owner = call.owner();
    if (owner == System.class && call.name().equals("arraycopy")) {
      return Handles.ofStatic(
          Intrinsics.class,
          "arraycopy",
          void.class,
          Object.class,
          int.class,
          Object.class,
          int.class,
          int.class,
          Speculation.class);
    }
    if (owner == Array.class
        && call.descriptor().equals("(Ljava/lang/Class;I)Ljava/lang/Object;")) {
      return Handles.ofStatic(
          Intrinsics.class, "newArray", Object.class, Class.class, int.class, Speculation.class);
    }
    if (owner.isArray() && call.name().equals("clone")) {
      return Handles.ofStatic(
          Intrinsics.class, "cloneArray", Object.class, Object.class, Speculation.class);
    }
    if (owner.getName().equals("jdk.internal.misc.Unsafe")
        && call.name().matches("put(Byte|Char|Short|Int|Long)(Unaligned)?")
        && call.descriptor().startsWith("(Ljava/lang/Object;J")) {
      // How newer JDKs fill a StringBuilder.
      MethodHandle put = Handles.ignoringAttempt(call.asWritten());
      MethodHandle check =
          Handles.ofStatic(
              Intrinsics.class, "beforeRawWrite", void.class, Object.class, Speculation.class);
      int last = put.type().parameterCount() - 1;
      return MethodHandles.foldArguments(
          put, MethodHandles.permuteArguments(check, put.type(), 1, last));
    }
    return null;
  }

  static void beforeRawWrite(@Nullable Object target, Speculation attempt) {
    // Nothing checks the offset, so it must not come from a stale view.
    attempt.poll();
    if (!attempt.mayWrite(target, RAW_WRITE)) {
      attempt.own(RAW_WRITE);
    }
  }

  /**
   * Returns a handle that makes an object, takes the constructor's arguments and the attempt, and
   * returns the object.
   *
   * @param constructor its copy, or null for {@code Object}'s
   */
  static MethodHandle allocating(Class<?> type, @Nullable MethodHandle constructor)
      throws ReflectiveOperationException, Unsupported {
    if (Members.resolve(type, "finalize", MethodType.methodType(void.class)).getDeclaringClass()
        != Object.class) {
      throw new Unsupported("has a finalizer");
    }
    MethodHandle allocate =
        MethodHandles.insertArguments(
            Handles.ofStatic(
                Intrinsics.class,
                "allocate",
                Object.class,
                Class.class,
                boolean.class,
                Speculation.class),
            0,
            type,
            isMutable(type));
    if (constructor == null) {
      return allocate;
    }
    MethodHandle construct =
        Handles.adapt(constructor, constructor.type().changeParameterType(0, Object.class));
    List<Class<?>> rest = construct.type().dropParameterTypes(0, 1).parameterList();
    MethodHandle thenReturn =
        MethodHandles.foldArguments(
            MethodHandles.dropArguments(MethodHandles.identity(Object.class), 1, rest), construct);
    return MethodHandles.foldArguments(
        thenReturn, MethodHandles.dropArguments(allocate, 0, rest.subList(0, rest.size() - 1)));
  }

  private static boolean isMutable(@Nullable Class<?> type) {
    return type != null
        && (isMutable(type.getSuperclass())
            || Stream.of(type.getDeclaredFields())
                .anyMatch(
                    field -> (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0));
  }

  static Object allocate(Class<?> type, boolean mutable, Speculation attempt) throws Throwable {
    Object object = (Object) ALLOCATE.invokeExact(type);
    if (mutable) {
      attempt.fresh(object);
    }
    return object;
  }

  static Object newArray(Class<?> component, int length, Speculation attempt) {
    attempt.poll();
    Object array = Array.newInstance(component, length);
    attempt.fresh(array);
    return array;
  }

  static Object cloneArray(Object array, Speculation attempt) {
    int length = Array.getLength(array);
    Object clone = newArray(array.getClass().getComponentType(), length, attempt);
    arraycopy(array, 0, clone, 0, length, attempt);
    return clone;
  }

  static void arraycopy(
      Object source, int from, Object target, int to, int length, Speculation attempt) {
    boolean direct = attempt.mayWrite(target, "writes an array, in System.arraycopy");
    if (!attempt.isTracked()) {
      System.arraycopy(source, from, target, to, length);
      return;
    }
    // Any exception makes the program's own code run the section again, and throw the right one.
    Location sourceElements = Location.ofElements(source.getClass());
    Location targetElements = Location.ofElements(target.getClass());
    if (!sourceElements.equals(targetElements)) {
      throw new ArrayStoreException();
    }
    Objects.checkFromIndexSize(from, length, Array.getLength(source));
    Objects.checkFromIndexSize(to, length, Array.getLength(target));
    @Nullable Object[] values = new Object[length];
    for (int i = 0; i < length; i++) {
      values[i] = sourceElements.load(source, from + i, attempt);
    }
    for (int i = 0; i < length; i++) {
      if (direct) {
        Array.set(target, to + i, values[i]);
      } else {
        targetElements.buffer(target, to + i, values[i], attempt);
      }
    }
  }
}
