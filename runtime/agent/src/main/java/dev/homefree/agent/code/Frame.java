package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.F_NEW;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The types of the locals and the stack at one point, as {@link AnalyzerAdapter} has them: a long
 * or a double takes two entries.
 */
public record Frame(List<Object> locals, List<Object> stack) {
  /** Returns the frame before each reachable node of the method. It loads no class. */
  public static Map<AbstractInsnNode, Frame> beforeEach(String owner, MethodNode method) {
    AnalyzerAdapter analyzer =
        new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
    Map<AbstractInsnNode, Frame> frames = new HashMap<>();
    for (AbstractInsnNode node : method.instructions) {
      if (analyzer.locals != null) {
        frames.put(node, of(analyzer));
      }
      node.accept(analyzer);
    }
    return frames;
  }

  static Frame of(AnalyzerAdapter analyzer) {
    return new Frame(new ArrayList<>(analyzer.locals), new ArrayList<>(analyzer.stack));
  }

  public static Frame of(FrameNode node) {
    return new Frame(widen(node.local), widen(node.stack));
  }

  /** Returns the frame at the instruction that the label stands before. */
  public static Frame at(LabelNode label) throws Unsupported {
    for (AbstractInsnNode node = label;
        node != null && node.getOpcode() < 0;
        node = node.getNext()) {
      if (node instanceof FrameNode frame) {
        return of(frame);
      }
    }
    throw new Unsupported("has no stack map");
  }

  /** Returns this frame with further locals, the first of them in slot {@code first}. */
  public Frame plusLocals(int first, List<Object> extra) {
    List<Object> all = new ArrayList<>(locals.subList(0, Math.min(first, locals.size())));
    all.addAll(Collections.nCopies(first - all.size(), Opcodes.TOP));
    all.addAll(extra);
    return new Frame(all, stack);
  }

  public Frame withStack(Object... types) {
    return new Frame(locals, List.of(types));
  }

  /** Returns the type so many words below the top of the stack. */
  public Object peek(int depth) {
    return stack.get(stack.size() - 1 - depth);
  }

  public boolean hasUninitialized() {
    return hasUninitialized(locals) || hasUninitialized(stack);
  }

  static boolean hasUninitialized(List<Object> types) {
    for (Object type : types) {
      if (type instanceof Label
          || type instanceof LabelNode
          || Opcodes.UNINITIALIZED_THIS.equals(type)) {
        return true;
      }
    }
    return false;
  }

  public FrameNode toNode() {
    Object[] narrowLocals = narrow(locals);
    Object[] narrowStack = narrow(stack);
    return new FrameNode(F_NEW, narrowLocals.length, narrowLocals, narrowStack.length, narrowStack);
  }

  private static List<Object> widen(List<Object> types) {
    List<Object> wide = new ArrayList<>();
    for (Object type : types) {
      wide.add(type);
      if (isWide(type)) {
        wide.add(Opcodes.TOP);
      }
    }
    return wide;
  }

  private static Object[] narrow(List<Object> types) {
    List<Object> narrow = new ArrayList<>();
    for (int i = 0; i < types.size(); i += isWide(types.get(i)) ? 2 : 1) {
      narrow.add(types.get(i));
    }
    return narrow.toArray();
  }

  private static boolean isWide(Object type) {
    return Opcodes.LONG.equals(type) || Opcodes.DOUBLE.equals(type);
  }
}
