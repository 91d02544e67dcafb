package dev.homefree.agent.code;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.V1_6;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * The frames round a method's calls, monitor instructions and returns: from its stack maps, or
 * inferred where it has none. That is so in old class files, and in the JDK's own when they are
 * retransformed.
 */
public final class Types {
  private final Map<AbstractInsnNode, Frame> before = new HashMap<>();
  private final Map<AbstractInsnNode, Frame> after = new HashMap<>();
  private final boolean mapped;

  private Types(boolean mapped) {
    this.mapped = mapped;
  }

  public static Types of(ClassInfo host, MethodNode method) throws AnalyzerException {
    Types types = none(host, method);
    if (types.mapped) {
      types.follow(host.name(), method);
    } else {
      types.infer(host.name(), method);
    }
    return types;
  }

  /** Returns types that know of no instruction, for a method that needs no analysis. */
  public static Types none(ClassInfo host, MethodNode method) {
    return new Types(host.version() >= V1_6 && hasTheMapsItNeeds(method));
  }

  private static boolean hasTheMapsItNeeds(MethodNode method) {
    boolean needsMaps = !method.tryCatchBlocks.isEmpty();
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof FrameNode) {
        return true;
      }
      needsMaps |= !Flow.targets(node).isEmpty();
    }
    return !needsMaps;
  }

  private void follow(String owner, MethodNode method) {
    AnalyzerAdapter analyzer =
        new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
    Map<Object, LabelNode> labels = new HashMap<>();
    for (AbstractInsnNode node : method.instructions.toArray()) {
      if (node.getOpcode() == NEW && !(node.getPrevious() instanceof LabelNode)) {
        // A stack map names an unconstructed object by a label at its allocation.
        method.instructions.insertBefore(node, new LabelNode());
      }
    }
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof LabelNode label) {
        labels.put(label.getLabel(), label);
      }
    }
    for (AbstractInsnNode node : method.instructions) {
      boolean wanted = matters(node) && analyzer.locals != null;
      if (wanted) {
        before.put(node, snapshot(analyzer, labels));
      }
      node.accept(analyzer);
      if (wanted && analyzer.locals != null) {
        after.put(node, snapshot(analyzer, labels));
      }
    }
  }

  private static Frame snapshot(AnalyzerAdapter analyzer, Map<Object, LabelNode> labels) {
    List<Object> locals = new ArrayList<>();
    for (Object type : analyzer.locals) {
      locals.add(type instanceof Label ? requireNonNull(labels.get(type)) : type);
    }
    List<Object> stack = new ArrayList<>();
    for (Object type : analyzer.stack) {
      if (!Opcodes.TOP.equals(type)) {
        stack.add(type instanceof Label ? requireNonNull(labels.get(type)) : type);
      }
    }
    return new Frame(locals, stack);
  }

  private void infer(String owner, MethodNode method) throws AnalyzerException {
    for (AbstractInsnNode node : method.instructions.toArray()) {
      if (matters(node) && !Flow.returns(node)) {
        // The next instruction may be a jump's target, with a frame that is merged with others.
        method.instructions.insert(node, new LabelNode());
      }
    }
    Map<AbstractInsnNode, Frame> frames = new TypeInference().frames(owner, method);
    for (AbstractInsnNode node : method.instructions) {
      if (matters(node) && frames.containsKey(node)) {
        before.put(node, frames.get(node));
        if (!Flow.returns(node)) {
          after.put(node, frames.get(node.getNext()));
        }
      }
    }
  }

  private static boolean matters(AbstractInsnNode node) {
    return node instanceof MethodInsnNode
        || node.getOpcode() == MONITORENTER
        || node.getOpcode() == MONITOREXIT
        || Flow.returns(node);
  }

  /** Returns whether code that is added to the method needs stack maps. */
  public boolean isMapped() {
    return mapped;
  }

  /** Returns false for dead code, and for code added since. */
  public boolean knows(AbstractInsnNode node) {
    return before.containsKey(node);
  }

  public Frame before(AbstractInsnNode node) {
    return requireNonNull(before.get(node));
  }

  public Frame after(AbstractInsnNode node) {
    return requireNonNull(after.get(node));
  }
}
