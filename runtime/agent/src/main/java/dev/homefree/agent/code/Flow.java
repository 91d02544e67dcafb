package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Questions about control flow. */
public final class Flow {
  private Flow() {}

  /** Returns where an instruction may jump, besides falling through. */
  public static List<LabelNode> targets(AbstractInsnNode node) {
    if (node instanceof JumpInsnNode jump) {
      return List.of(jump.label);
    } else if (node instanceof TableSwitchInsnNode table) {
      return with(table.labels, table.dflt);
    } else if (node instanceof LookupSwitchInsnNode lookup) {
      return with(lookup.labels, lookup.dflt);
    }
    return List.of();
  }

  private static List<LabelNode> with(List<LabelNode> labels, LabelNode other) {
    List<LabelNode> all = new ArrayList<>(labels);
    all.add(other);
    return all;
  }

  /** Leaves out exceptions. */
  public static List<AbstractInsnNode> successors(AbstractInsnNode node) {
    List<AbstractInsnNode> successors = new ArrayList<>(targets(node));
    if (fallsThrough(node) && node.getNext() != null) {
      successors.add(node.getNext());
    }
    return successors;
  }

  public static boolean fallsThrough(AbstractInsnNode node) {
    return !returns(node)
        && node.getOpcode() != GOTO
        && node.getOpcode() != ATHROW
        && !(node instanceof TableSwitchInsnNode || node instanceof LookupSwitchInsnNode);
  }

  public static boolean returns(AbstractInsnNode node) {
    return node.getOpcode() >= IRETURN && node.getOpcode() <= RETURN;
  }

  /** Returns the next instruction, past labels, lines and frames. */
  public static @Nullable AbstractInsnNode next(AbstractInsnNode node) {
    AbstractInsnNode next = node.getNext();
    while (next != null && next.getOpcode() < 0) {
      next = next.getNext();
    }
    return next;
  }

  public static @Nullable AbstractInsnNode previous(AbstractInsnNode node) {
    AbstractInsnNode previous = node.getPrevious();
    while (previous != null && previous.getOpcode() < 0) {
      previous = previous.getPrevious();
    }
    return previous;
  }

  public static boolean covers(MethodNode method, TryCatchBlockNode block, AbstractInsnNode node) {
    InsnList code = method.instructions;
    return code.indexOf(block.start) <= code.indexOf(node)
        && code.indexOf(node) < code.indexOf(block.end);
  }

  /** Returns the variable whose monitor the instruction enters or exits, or -1. */
  public static int monitorVariable(AbstractInsnNode monitorInstruction) {
    AbstractInsnNode previous = previous(monitorInstruction);
    if (!(previous instanceof VarInsnNode variable)) {
      return -1;
    }
    AbstractInsnNode earlier = previous(variable);
    boolean keptCopy =
        variable.getOpcode() == ASTORE && earlier != null && earlier.getOpcode() == DUP;
    return variable.getOpcode() == ALOAD || keptCopy ? variable.var : -1;
  }
}
