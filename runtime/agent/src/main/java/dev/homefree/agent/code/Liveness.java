package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ISTORE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Which of a method's variables may yet be read, at each instruction. */
final class Liveness {
  private final Map<AbstractInsnNode, BitSet> liveBefore = new HashMap<>();

  Liveness(MethodNode method) {
    AbstractInsnNode[] nodes = method.instructions.toArray();
    List<List<AbstractInsnNode>> handlers = new ArrayList<>();
    for (AbstractInsnNode node : nodes) {
      liveBefore.put(node, new BitSet());
      handlers.add(new ArrayList<>(0));
    }
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      int end = method.instructions.indexOf(block.end);
      for (int i = method.instructions.indexOf(block.start); i < end; i++) {
        handlers.get(i).add(block.handler);
      }
    }
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = nodes.length - 1; i >= 0; i--) {
        BitSet live = flowingBack(nodes[i], handlers.get(i));
        changed |= !live.equals(liveBefore.put(nodes[i], live));
      }
    }
  }

  private BitSet flowingBack(AbstractInsnNode node, List<AbstractInsnNode> handlers) {
    BitSet live = after(node);
    if (written(node) >= 0) {
      live.clear(written(node));
    }
    if (read(node) >= 0) {
      live.set(read(node));
    }
    for (AbstractInsnNode handler : handlers) {
      live.or(liveBefore.get(handler));
    }
    return live;
  }

  BitSet after(AbstractInsnNode node) {
    BitSet live = new BitSet();
    for (AbstractInsnNode successor : Flow.successors(node)) {
      live.or(liveBefore.get(successor));
    }
    return live;
  }

  /** Returns the variable that the instruction reads, or -1. */
  static int read(AbstractInsnNode node) {
    if (node instanceof IincInsnNode increment) {
      return increment.var;
    }
    return node instanceof VarInsnNode load && load.getOpcode() < ISTORE ? load.var : -1;
  }

  static int written(AbstractInsnNode node) {
    if (node instanceof IincInsnNode increment) {
      return increment.var;
    }
    return node instanceof VarInsnNode store && store.getOpcode() >= ISTORE ? store.var : -1;
  }
}
