package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.V1_6;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * What a method might lock, or wait on, going by static types. A type is an internal name, or such
 * a name with {@code .class} for that one class object.
 */
public final class LockedTypes {
  private static final String LITERAL = ".class";

  private LockedTypes() {}

  /**
   * Returns the types for one method.
   *
   * @param privateLocks for a class of the JDK, its fields that hold objects which no other can
   *     reach
   */
  public static Set<String> of(
      ClassInfo host, MethodNode original, @Nullable Set<String> privateLocks)
      throws AnalyzerException {
    Set<String> locked = new HashSet<>();
    boolean locks = (original.access & ACC_SYNCHRONIZED) != 0;
    if (locks) {
      locked.add((original.access & ACC_STATIC) == 0 ? host.name() : host.name() + LITERAL);
    }
    MethodNode method = host.version() > V1_6 ? original : Methods.copyOf(original);
    Types types = null;
    for (AbstractInsnNode node : method.instructions.toArray()) {
      boolean enters = node.getOpcode() == MONITORENTER;
      // In the JDK, a method that locks waits only on what it has locked.
      if (!enters && !(LockCalls.waits(node) && !(locks && privateLocks != null))) {
        continue;
      }
      locks |= enters;
      AbstractInsnNode source = enters ? sourceOf(node) : null;
      if (source instanceof LdcInsnNode constant && constant.cst instanceof Type literal) {
        locked.add(literal.getInternalName() + LITERAL);
      } else if (source instanceof FieldInsnNode field) {
        if (privateLocks == null
            || !field.owner.equals(host.name())
            || !privateLocks.contains(field.name)) {
          locked.add(Type.getType(field.desc).getInternalName());
        }
      } else {
        types = types == null ? Types.of(host, method) : types;
        int arguments = node instanceof MethodInsnNode call ? Type.getArgumentCount(call.desc) : 0;
        locked.add(
            types.knows(node) ? nameOf(types.before(node).popping(arguments).top()) : Frame.OBJECT);
      }
    }
    return locked;
  }

  /** Looks past {@code dup; astore}, if no jump leads in between. */
  private static @Nullable AbstractInsnNode sourceOf(AbstractInsnNode enter) {
    AbstractInsnNode store = enter.getPrevious();
    AbstractInsnNode copy =
        store != null && store.getOpcode() == ASTORE ? store.getPrevious() : null;
    return copy != null && copy.getOpcode() == DUP ? copy.getPrevious() : null;
  }

  private static String nameOf(Object type) {
    return type instanceof String name && !name.equals(Frame.UNKNOWN) ? name : Frame.OBJECT;
  }

  /** Returns every type under which code might lock the object. */
  public static Set<String> describing(Object monitor) {
    Set<String> names = new HashSet<>();
    addSupertypes(monitor.getClass(), names);
    if (monitor instanceof Class<?> type) {
      names.add(type.getName().replace('.', '/') + LITERAL);
    }
    return names;
  }

  /** Returns whether code that locks {@code locked} might lock an object so described. */
  public static boolean overlap(Set<String> locked, Set<String> description) {
    for (String type : locked) {
      if (description.contains(type.startsWith("[") ? "[" : type)) {
        return true;
      }
    }
    return false;
  }

  private static void addSupertypes(@Nullable Class<?> type, Set<String> names) {
    if (type != null && names.add(type.isArray() ? "[" : type.getName().replace('.', '/'))) {
      addSupertypes(type.getSuperclass(), names);
      for (Class<?> contract : type.getInterfaces()) {
        addSupertypes(contract, names);
      }
    }
  }
}
