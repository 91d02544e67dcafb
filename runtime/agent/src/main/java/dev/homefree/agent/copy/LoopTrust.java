package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;

import java.util.Set;
import org.objectweb.asm.Type;

/**
 * What a loop's iteration may leave to the JDK's own code. That is less than a section may, since
 * the iteration is on another thread, and no lock keeps earlier iterations from changing anything.
 */
final class LoopTrust {
  /**
   * They read the default locale or the current thread, or a stale value could make them take for
   * ever.
   */
  private static final Set<String> NOT_PURE =
      Set.of(
          "toLowerCase",
          "toUpperCase",
          "matches",
          "replaceAll",
          "replaceFirst",
          "split",
          "splitWithDelimiters",
          "currentThread",
          "currentCarrierThread",
          "getContextClassLoader");

  private static final Set<String> WITH_LOCALE = Set.of("toLowerCase", "toUpperCase");

  private LoopTrust() {}

  static boolean isPure(Member method) {
    if (method.holder() == String.class && WITH_LOCALE.contains(method.name())) {
      return !method.descriptor().startsWith("()");
    }
    return Trust.isPure(method, true)
        && !(NOT_PURE.contains(method.name()) && method.holder() != Character.class);
  }

  /**
   * Returns whether the result of a pure call is a string, or an array that nothing else refers to.
   */
  static boolean makesData(Type result) {
    return result.getSort() == Type.ARRAY
        ? result.getElementType().getSort() < Type.ARRAY
        : result.equals(Type.getType(String.class));
  }

  /**
   * Returns whether a load of the field needs no log. A final field can be seen before its
   * constructor has set it.
   */
  static boolean isConstant(Member field) {
    Class<?> holder = field.holder();
    return field.has(ACC_FINAL)
        && (field.has(ACC_STATIC)
            ? holder != System.class
            : holder == String.class || holder == Enum.class);
  }
}
