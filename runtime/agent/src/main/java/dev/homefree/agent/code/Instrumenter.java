package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Emits the speculative form of a method's instructions, one at a time.
 *
 * <p>The JVM is memory-safe, so a stale load is harmless until it decides something that cannot be
 * taken back or never ends. Polls therefore go only before back edges, allocations of a size that
 * was computed, and calls that might recurse. Stores, unknown calls, exceptions and the exit check
 * the attempt in their own ways.
 */
public final class Instrumenter {
  private final Emitter out;
  private final String owner;
  private final Frame extraLocals;
  private final int firstExtra;
  private final Accesses accesses;
  private final Calls calls;
  private final Map<LabelNode, Label> labels = new HashMap<>();
  private final Set<LabelNode> passed = new HashSet<>();

  /**
   * Prepares to emit through {@code out}.
   *
   * @param extraLocals the types of the locals, from {@code firstExtra} on, that every frame gains
   */
  public Instrumenter(
      Emitter out,
      Host host,
      Flavour flavour,
      String owner,
      int firstExtra,
      List<Object> extraLocals) {
    this.out = out;
    this.owner = owner;
    this.firstExtra = firstExtra;
    this.extraLocals = new Frame(extraLocals, List.of());
    this.accesses = new Accesses(out, host, flavour);
    this.calls = new Calls(out, host, flavour);
  }

  /** Returns the speculative form's counterpart of a label. */
  public Label label(LabelNode original) {
    return labels.computeIfAbsent(original, key -> new Label());
  }

  /**
   * Returns the speculative form's counterpart of a frame. See {@link Calls} on uninitialized
   * types.
   */
  public Frame translate(Frame original) throws Unsupported {
    List<Object> locals = new ArrayList<>(original.locals());
    List<Object> stack = new ArrayList<>(original.stack());
    Collections.replaceAll(locals, Opcodes.UNINITIALIZED_THIS, owner);
    Collections.replaceAll(stack, Opcodes.UNINITIALIZED_THIS, owner);
    if (Frame.hasUninitialized(locals)) {
      throw new Unsupported("keeps an unconstructed object in a variable");
    }
    stack.replaceAll(type -> type instanceof LabelNode ? Opcodes.NULL : type);
    return new Frame(locals, stack).plusLocals(firstExtra, extraLocals.locals());
  }

  public void poll() {
    out.poll();
  }

  public void emit(AbstractInsnNode node) throws Unsupported {
    MethodVisitor visitor = out.visitor();
    if (node instanceof LabelNode label) {
      passed.add(label);
      visitor.visitLabel(label(label));
    } else if (node instanceof LineNumberNode line) {
      visitor.visitLineNumber(line.line, label(line.start));
    } else if (node instanceof FrameNode frame) {
      out.declare(translate(Frame.of(frame)));
    } else if (node instanceof JumpInsnNode jump) {
      pollIfBackward(jump);
      visitor.visitJumpInsn(jump.getOpcode(), label(jump.label));
    } else if (node instanceof TableSwitchInsnNode table) {
      pollIfBackward(table);
      visitor.visitTableSwitchInsn(table.min, table.max, label(table.dflt), labels(table.labels));
    } else if (node instanceof LookupSwitchInsnNode lookup) {
      pollIfBackward(lookup);
      int[] keys = lookup.keys.stream().mapToInt(Integer::intValue).toArray();
      visitor.visitLookupSwitchInsn(label(lookup.dflt), keys, labels(lookup.labels));
    } else if (node instanceof FieldInsnNode field) {
      accesses.field(field);
    } else if (node instanceof MethodInsnNode call) {
      calls.invoke(call);
    } else if (node instanceof InvokeDynamicInsnNode site) {
      calls.dynamic(site);
    } else if (node instanceof LdcInsnNode constant
        && (constant.cst instanceof Handle || constant.cst instanceof ConstantDynamic)) {
      throw new Unsupported("loads a dynamic constant");
    } else {
      emitSimple(node);
    }
  }

  private void emitSimple(AbstractInsnNode node) throws Unsupported {
    int opcode = node.getOpcode();
    if (opcode == MONITORENTER || opcode == MONITOREXIT) {
      throw new Unsupported("uses a monitor");
    } else if (opcode == NEW) {
      calls.allocate((TypeInsnNode) node);
    } else if (opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY) {
      out.poll();
      node.accept(out.visitor());
      out.op(DUP);
      out.pass("fresh", "(Ljava/lang/Object;)V");
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      accesses.loadElement(opcode);
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      accesses.storeElement(opcode);
    } else {
      node.accept(out.visitor());
    }
  }

  /** Returns where an instruction may jump, besides falling through. */
  public static List<LabelNode> targets(AbstractInsnNode node) {
    List<LabelNode> targets = new ArrayList<>();
    if (node instanceof JumpInsnNode jump) {
      targets.add(jump.label);
    } else if (node instanceof TableSwitchInsnNode table) {
      targets.add(table.dflt);
      targets.addAll(table.labels);
    } else if (node instanceof LookupSwitchInsnNode lookup) {
      targets.add(lookup.dflt);
      targets.addAll(lookup.labels);
    }
    return targets;
  }

  private void pollIfBackward(AbstractInsnNode jump) {
    if (!Collections.disjoint(passed, targets(jump))) {
      out.poll();
    }
  }

  private Label[] labels(List<LabelNode> originals) {
    return originals.stream().map(this::label).toArray(Label[]::new);
  }
}
