package dev.homefree;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** A field that has been found and checked, ready to become a field handle. */
record ResolvedField(VarHandle handle, int offset, String name) {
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
      return new ResolvedField(handle, FieldLayout.offsetOf(field), qualified);
    } catch (NoSuchFieldException e) {
      throw new IllegalArgumentException(holder.getName() + " declares no field " + name, e);
    } catch (IllegalAccessException e) {
      throw new IllegalArgumentException(qualified + " is not accessible to " + lookup, e);
    }
  }
}
