package dev.homefree.agent.link;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;

import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.run.Attempt;
import dev.homefree.agent.setup.Privileges;
import dev.homefree.internal.memory.Addresses;
import dev.homefree.internal.memory.OutOfLine;
import dev.homefree.internal.memory.Slot;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A plain field, or the elements of one kind of array, as an engine's {@link Slot}. Primitives
 * travel boxed. An object's simulated address comes from its identity hash, and offsets are the
 * JVM's own.
 *
 * @param getter takes a base and an index
 * @param setter takes a base, an index and a value
 * @param elementBytes zero for a field
 */
record Location(
    String name, MethodHandle getter, MethodHandle setter, long offset, int elementBytes)
    implements Slot {
  private static final MethodType GETTER =
      MethodType.methodType(Object.class, Object.class, int.class);
  private static final MethodType SETTER =
      MethodType.methodType(void.class, Object.class, int.class, Object.class);
  private static final int ARRAY_HEADER_BYTES = 16;

  private static final MethodHandle LOAD =
      Handles.virtual(
          Location.class, "load", Object.class, Object.class, int.class, Speculation.class);
  private static final MethodHandle LOAD_VOLATILE =
      Handles.virtual(
          Location.class,
          "loadVolatile",
          Object.class,
          Object.class,
          int.class,
          boolean.class,
          Speculation.class);
  private static final MethodHandle BUFFER =
      Handles.virtual(
          Location.class,
          "buffer",
          void.class,
          Object.class,
          int.class,
          Object.class,
          Speculation.class);
  private static final MethodHandle OFFSET =
      Privileges.unsafe("objectFieldOffset", long.class, Field.class);
  private static final MethodHandle STATIC_OFFSET =
      Privileges.unsafe("staticFieldOffset", long.class, Field.class);

  private static final Map<Class<?>, Location> ELEMENTS =
      Map.of(
          boolean[].class,
          elements(boolean[].class, 1),
          byte[].class,
          elements(byte[].class, 1),
          short[].class,
          elements(short[].class, 2),
          char[].class,
          elements(char[].class, 2),
          int[].class,
          elements(int[].class, 4),
          float[].class,
          elements(float[].class, 4),
          long[].class,
          elements(long[].class, 8),
          double[].class,
          elements(double[].class, 8),
          Object[].class,
          elements(Object[].class, 4));

  private static Location elements(Class<?> array, int elementBytes) {
    return new Location(
        array.getSimpleName(),
        MethodHandles.arrayElementGetter(array).asType(GETTER),
        MethodHandles.arrayElementSetter(array).asType(SETTER),
        ARRAY_HEADER_BYTES,
        elementBytes);
  }

  static Location ofElements(Class<?> array) {
    return requireNonNull(
        ELEMENTS.get(Object[].class.isAssignableFrom(array) ? Object[].class : array));
  }

  /** Returns the tracked form of an array load or store. */
  static MethodHandle access(Class<?> array, boolean isLoad) {
    return (isLoad ? LOAD : BUFFER).bindTo(ofElements(array));
  }

  /** Returns the tracked form of a field instruction. */
  static MethodHandle access(Instruction instruction) throws ReflectiveOperationException {
    Field field = instruction.field();
    boolean isLoad = instruction.opcode() == GETFIELD || instruction.opcode() == GETSTATIC;
    if (isLoad && Modifier.isFinal(field.getModifiers())) {
      return Handles.ignoringAttempt(instruction.asWritten());
    }
    if (Modifier.isVolatile(field.getModifiers())) {
      // Threads that take no lock may use it, and an engine cannot see those.
      return Handles.afterOwning(
          instruction.asWritten(),
          (isLoad ? "reads" : "writes") + " volatile " + Members.label(field));
    }
    return bind(isLoad ? LOAD : BUFFER, field);
  }

  /** Returns the polling form of a field load. */
  static MethodHandle polledLoad(Instruction instruction) throws ReflectiveOperationException {
    Field field = instruction.field();
    if (!Modifier.isVolatile(field.getModifiers())) {
      return Handles.ignoringAttempt(instruction.asWritten());
    }
    return bind(
        MethodHandles.insertArguments(LOAD_VOLATILE, 3, field.getType().isPrimitive()), field);
  }

  private static MethodHandle bind(MethodHandle operation, Field field)
      throws IllegalAccessException {
    MethodHandle access = MethodHandles.insertArguments(operation.bindTo(of(field)), 1, 0);
    return Modifier.isStatic(field.getModifiers())
        ? access.bindTo(field.getDeclaringClass())
        : access;
  }

  private static Location of(Field field) throws IllegalAccessException {
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    List<Class<?>> ignored = isStatic ? List.of(Object.class, int.class) : List.of(int.class);
    int position = isStatic ? 0 : 1;
    MethodHandles.Lookup trusted = Privileges.trusted();
    MethodHandle getter =
        MethodHandles.dropArguments(trusted.unreflectGetter(field), position, ignored);
    MethodHandle setter =
        MethodHandles.dropArguments(trusted.unreflectSetter(field), position, ignored);
    try {
      long offset = (long) (isStatic ? STATIC_OFFSET : OFFSET).invokeExact(field);
      return new Location(
          Members.label(field), getter.asType(GETTER), setter.asType(SETTER), offset, 0);
    } catch (Throwable e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  @Nullable Object load(Object base, int index, Speculation attempt) {
    return ((Attempt) attempt)
        .access()
        .loadRef(this, base, index, addressOf(base, index), loadRef(base, index));
  }

  @Nullable Object loadVolatile(Object base, int index, boolean boxed, Speculation attempt) {
    Object value = loadRef(base, index);
    ((Attempt) attempt).readVolatile(this, base, value, boxed);
    return value;
  }

  /** Makes now every check that could otherwise fail in the middle of a commit. */
  void buffer(Object base, int index, @Nullable Object value, Speculation attempt) {
    if (elementBytes > 0) {
      Objects.checkIndex(index, Array.getLength(base));
    }
    if (base instanceof Object[]
        && value != null
        && !base.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException();
    }
    ((Attempt) attempt)
        .access()
        .store(this, base, index, addressOf(requireNonNull(base), index), 0, value);
  }

  private long addressOf(Object base, int index) {
    return Addresses.ofIdentity(base) + offset + (long) index * elementBytes;
  }

  @Override
  public @Nullable Object loadRef(Object base, int index) {
    try {
      return (Object) getter.invokeExact(base, index);
    } catch (Throwable e) {
      throw OutOfLine.unchecked(e);
    }
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    try {
      setter.invokeExact(base, index, ref);
    } catch (Throwable e) {
      throw OutOfLine.unchecked(e);
    }
  }

  @Override
  public String describe(Object base, int index) {
    return name;
  }
}
