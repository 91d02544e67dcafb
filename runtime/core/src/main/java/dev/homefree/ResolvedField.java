package dev.homefree;

import dev.homefree.internal.base.memory.Templates;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** A field that has been found and checked, ready to become a field handle. */
record ResolvedField(
    VarHandle handle, Class<?> holderType, Class<?> type, int offset, String name) {
  static ResolvedField of(
      MethodHandles.Lookup lookup, Class<?> holder, String name, Class<?> type) {
    String qualified = holder.getSimpleName() + "." + name;
    try {
      Field field = holder.getDeclaredField(name);
      if (field.getType() != type) {
        throw new IllegalArgumentException(
            qualified + " is of type " + field.getType().getName() + ", not " + type.getName());
      }
      if (Modifier.isStatic(field.getModifiers()) || Modifier.isFinal(field.getModifiers())) {
        throw new IllegalArgumentException(qualified + " must be neither static nor final");
      }
      VarHandle handle = lookup.unreflectVarHandle(field);
      return new ResolvedField(handle, holder, type, FieldLayout.offsetOf(field), qualified);
    } catch (NoSuchFieldException e) {
      throw new IllegalArgumentException(holder.getName() + " declares no field " + name, e);
    } catch (IllegalAccessException e) {
      throw new IllegalArgumentException(qualified + " is not accessible to " + lookup, e);
    }
  }

  /**
   * Returns an instance of a private copy of {@code template}, in which this field is a constant. A
   * VarHandle is fast only where the JIT knows it; kept in an instance field, it would be several
   * times slower wherever the JIT declined to inline the handle's methods.
   */
  Object specialize(Class<?> template) {
    return Templates.instantiate(MethodHandles.lookup(), template, this);
  }

  /** Returns the field for which the looked-up class was specialized. */
  static ResolvedField ofCopy(MethodHandles.Lookup copy) {
    try {
      return MethodHandles.classData(copy, "_", ResolvedField.class);
    } catch (IllegalAccessException e) {
      throw new LinkageError("not a specialized template: " + copy, e);
    }
  }

  /** Checks the holder as the handle would: a buffered store must not fail at commit. */
  long addressIn(Object holder) {
    return FieldLayout.addressOf(holderType.cast(holder)) + offset;
  }
}
