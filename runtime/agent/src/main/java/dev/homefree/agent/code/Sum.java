package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The three instructions of {@code x += e} or {@code x -= e}, on a field or an element, where the
 * loaded value is used for nothing else. The instructions of {@code e} lie between the first two.
 */
public record Sum(AbstractInsnNode load, AbstractInsnNode operation, AbstractInsnNode store) {
  private static final Type[] TYPES = {
    Type.INT_TYPE, Type.LONG_TYPE, Type.FLOAT_TYPE, Type.DOUBLE_TYPE
  };

  public static List<Sum> allIn(MethodNode method, Operands operands) {
    List<Sum> sums = new ArrayList<>();
    for (AbstractInsnNode operation : method.instructions) {
      AbstractInsnNode store = operation.getNext();
      AbstractInsnNode load =
          operation.getOpcode() >= IADD && operation.getOpcode() <= DSUB
              ? operands.source(operation, 1)
              : null;
      if (load != null
          && operands.isUsedOnlyBy(load, operation)
          && areOfOneKind(load, store)
          && isOfOneLocation(load)
          && operands.height(load.getNext()) == operands.height(store)
          && isUndisturbed(load, operation, operands)) {
        sums.add(new Sum(load, operation, store));
      }
    }
    return sums;
  }

  public Type type() {
    return TYPES[(operation.getOpcode() - IADD) % TYPES.length];
  }

  public boolean subtracts() {
    return operation.getOpcode() >= ISUB;
  }

  private static boolean areOfOneKind(AbstractInsnNode load, AbstractInsnNode store) {
    if (load instanceof FieldInsnNode from && store instanceof FieldInsnNode to) {
      return to.getOpcode() == from.getOpcode() + 1
          && from.owner.equals(to.owner)
          && from.name.equals(to.name)
          && from.desc.equals(to.desc)
          && "IJFD".contains(from.desc);
    }
    return load.getOpcode() >= IALOAD
        && load.getOpcode() <= DALOAD
        && store.getOpcode() == load.getOpcode() - IALOAD + IASTORE;
  }

  /**
   * Returns whether the load's operands are a second copy of those left beneath them for the store.
   */
  private static boolean isOfOneLocation(AbstractInsnNode load) {
    AbstractInsnNode last = load.getPrevious();
    return switch (load.getOpcode()) {
      case GETSTATIC -> true;
      case GETFIELD -> last.getOpcode() == DUP || repeats(last, 1);
      default -> last.getOpcode() == DUP2 || (repeats(last, 2) && repeats(last.getPrevious(), 2));
    };
  }

  /** Returns whether the instruction pushes just what the one so far before it did. */
  private static boolean repeats(AbstractInsnNode node, int distance) {
    AbstractInsnNode earlier = node;
    for (int i = 0; i < distance && earlier != null; i++) {
      earlier = earlier.getPrevious();
    }
    int opcode = node.getOpcode();
    if (earlier == null || earlier.getOpcode() != opcode) {
      return false;
    }
    return switch (opcode) {
      case ALOAD, ILOAD -> ((VarInsnNode) node).var == ((VarInsnNode) earlier).var;
      case BIPUSH, SIPUSH -> ((IntInsnNode) node).operand == ((IntInsnNode) earlier).operand;
      default -> opcode >= ICONST_M1 && opcode <= ICONST_5;
    };
  }

  /** Returns whether the store's operands are the ones that lay beneath the loaded value. */
  private static boolean isUndisturbed(
      AbstractInsnNode load, AbstractInsnNode operation, Operands operands) {
    int count = load.getOpcode() == GETSTATIC ? 0 : load.getOpcode() == GETFIELD ? 1 : 2;
    for (int i = 0; i < count; i++) {
      if (operands.source(operation, 2 + i) != operands.source(load.getNext(), 1 + i)) {
        return false;
      }
    }
    return true;
  }
}
