package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Addresses;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;

/** The simulated layout of a class: eight bytes a field, a superclass's fields first. */
final class FieldLayout {
  private static final ClassValue<Integer> SIZES =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          return inheritedBytes(type) + Long.BYTES * fieldNames(type).size();
        }
      };

  private FieldLayout() {}

  static int sizeOf(Class<?> type) {
    return Math.max(Long.BYTES, SIZES.get(type));
  }

  static int offsetOf(Field field) {
    Class<?> type = field.getDeclaringClass();
    return inheritedBytes(type) + Long.BYTES * fieldNames(type).indexOf(field.getName());
  }

  static long addressOf(Object holder) {
    return holder instanceof TxObject object
        ? object.address()
        : Addresses.ofIdentity(requireNonNull(holder, "holder"));
  }

  private static int inheritedBytes(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    return parent == null || parent == TxObject.class ? 0 : SIZES.get(parent);
  }

  /** Sorted, because reflection promises no order and addresses must not vary by JDK. */
  private static List<String> fieldNames(Class<?> type) {
    return Arrays.stream(type.getDeclaredFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
        .map(Field::getName)
        .sorted()
        .toList();
  }
}
