package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.homefree.agent.setup.ClassFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the fields like {@code private final Object lock = new Object()} whose object provably
 * never leaves the class and is used for nothing but its monitor.
 */
final class PrivateLocks {
  private static final String OBJECT = "java/lang/Object";

  private final ClassNode type;
  private final ClassLoader loader;
  private final Function<MethodNode, Origins> origins;

  PrivateLocks(ClassNode type, ClassLoader loader, Function<MethodNode, Origins> origins) {
    this.type = type;
    this.loader = loader;
    this.origins = origins;
  }

  /** Returns every instruction that loads or stores such a field. */
  Set<AbstractInsnNode> findAccesses() {
    Set<AbstractInsnNode> accesses = new HashSet<>();
    for (FieldNode field : type.fields) {
      if ((field.access & (ACC_PRIVATE | ACC_FINAL)) == (ACC_PRIVATE | ACC_FINAL)
          && field.desc.equals("Ljava/lang/Object;")) {
        Set<AbstractInsnNode> ofField = accessesIfPrivate(field);
        accesses.addAll(ofField.isEmpty() || isUsedByNestmate(field) ? Set.of() : ofField);
      }
    }
    return accesses;
  }

  private Set<AbstractInsnNode> accessesIfPrivate(FieldNode field) {
    Set<AbstractInsnNode> all = new HashSet<>();
    boolean locked = false;
    for (MethodNode method : type.methods) {
      Set<AbstractInsnNode> accesses = new HashSet<>();
      for (AbstractInsnNode node : method.instructions) {
        if (node instanceof LdcInsnNode constant && field.name.equals(constant.cst)) {
          // Perhaps for reflection.
          return Set.of();
        }
        if (refersTo(node, field)) {
          accesses.add(node);
        }
      }
      for (AbstractInsnNode node : accesses.isEmpty() ? new InsnList() : method.instructions) {
        if (isStore(node) && accesses.contains(node) && !storesNewObject(node)) {
          return Set.of();
        }
        List<Set<AbstractInsnNode>> operands = origins.apply(method).ofOperands(node);
        for (Set<AbstractInsnNode> operand : operands) {
          if (Collections.disjoint(operand, accesses)) {
            continue;
          }
          if (!accesses.containsAll(operand) || !LockUse.usesMonitor(node)) {
            return Set.of();
          }
          locked |= node.getOpcode() == MONITORENTER;
        }
      }
      all.addAll(accesses);
    }
    return locked ? all : Set.of();
  }

  static boolean isStore(AbstractInsnNode node) {
    return node.getOpcode() == PUTFIELD || node.getOpcode() == PUTSTATIC;
  }

  private static boolean storesNewObject(AbstractInsnNode store) {
    return store.getPrevious() instanceof MethodInsnNode constructor
        && constructor.owner.equals(OBJECT)
        && constructor.name.equals("<init>")
        && constructor.getPrevious().getOpcode() == DUP
        && constructor.getPrevious().getPrevious().getOpcode() == NEW;
  }

  private boolean refersTo(AbstractInsnNode node, FieldNode field) {
    return node instanceof FieldInsnNode access
        && access.owner.equals(type.name)
        && access.name.equals(field.name);
  }

  /** A nestmate whose class file cannot be read is assumed to. */
  private boolean isUsedByNestmate(FieldNode field) {
    try {
      ClassNode host = type.nestHostClass == null ? type : read(type.nestHostClass);
      List<String> nest = new ArrayList<>(host.nestMembers == null ? List.of() : host.nestMembers);
      nest.add(host.name);
      nest.remove(type.name);
      for (String name : nest) {
        for (MethodNode method : read(name).methods) {
          for (AbstractInsnNode node : method.instructions) {
            if (refersTo(node, field)) {
              return true;
            }
          }
        }
      }
      return false;
    } catch (IOException e) {
      return true;
    }
  }

  private ClassNode read(String name) throws IOException {
    return ClassWeaver.parse(new ClassReader(ClassFiles.read(loader, name)));
  }
}
