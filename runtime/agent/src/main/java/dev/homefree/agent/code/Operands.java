package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.DUP2;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Which instruction made each value on a method's stack, and which use it. */
public final class Operands {
  private final MethodNode method;
  private final org.objectweb.asm.tree.analysis.Frame<SourceValue>[] frames;
  private final Map<AbstractInsnNode, Set<AbstractInsnNode>> users = new HashMap<>();

  public Operands(String owner, MethodNode method) throws AnalyzerException {
    this.method = method;
    this.frames = new Analyzer<>(new Uses()).analyze(owner, method);
  }

  /**
   * Returns the one instruction that makes the value so far beneath the top before {@code node}, or
   * null.
   */
  public @Nullable AbstractInsnNode source(AbstractInsnNode node, int depth) {
    var frame = frames[method.instructions.indexOf(node)];
    Set<AbstractInsnNode> sources =
        frame == null ? Set.of() : frame.getStack(frame.getStackSize() - 1 - depth).insns;
    return sources.size() == 1 ? sources.iterator().next() : null;
  }

  int height(AbstractInsnNode node) {
    return frames[method.instructions.indexOf(node)].getStackSize();
  }

  boolean isUsedOnlyBy(AbstractInsnNode source, AbstractInsnNode user) {
    return Set.of(user).equals(users.get(source));
  }

  /**
   * Returns what the source code calls the array that an instruction loads from, if the class file
   * tells.
   */
  public @Nullable String nameOfArray(AbstractInsnNode load) {
    AbstractInsnNode source = source(load, 1);
    if (source instanceof FieldInsnNode field) {
      return ClassInfo.label(field.owner, field.name);
    } else if (source instanceof VarInsnNode variable) {
      return nameOf(variable);
    } else if (source != null && source.getOpcode() == DUP2) {
      return nameOfArray(source);
    }
    String outer = source != null && source.getOpcode() == AALOAD ? nameOfArray(source) : null;
    return outer == null ? null : "a row of " + outer;
  }

  private @Nullable String nameOf(VarInsnNode use) {
    InsnList code = method.instructions;
    for (LocalVariableNode variable :
        Objects.requireNonNullElse(method.localVariables, List.<LocalVariableNode>of())) {
      if (variable.index == use.var
          && code.indexOf(variable.start) <= code.indexOf(use)
          && code.indexOf(use) < code.indexOf(variable.end)) {
        return variable.name;
      }
    }
    return null;
  }

  private final class Uses extends SourceInterpreter {
    Uses() {
      super(ASM9);
    }

    private void note(AbstractInsnNode user, List<? extends SourceValue> values) {
      for (SourceValue value : values) {
        value.insns.forEach(
            source -> users.computeIfAbsent(source, unused -> new HashSet<>()).add(user));
      }
    }

    @Override
    public SourceValue copyOperation(AbstractInsnNode node, SourceValue value) {
      note(node, List.of(value));
      return super.copyOperation(node, value);
    }

    @Override
    public SourceValue unaryOperation(AbstractInsnNode node, SourceValue value) {
      note(node, List.of(value));
      return super.unaryOperation(node, value);
    }

    @Override
    public SourceValue binaryOperation(AbstractInsnNode node, SourceValue left, SourceValue right) {
      note(node, List.of(left, right));
      return super.binaryOperation(node, left, right);
    }

    @Override
    public SourceValue ternaryOperation(
        AbstractInsnNode node, SourceValue first, SourceValue second, SourceValue third) {
      note(node, List.of(first, second, third));
      return super.ternaryOperation(node, first, second, third);
    }

    @Override
    public SourceValue naryOperation(AbstractInsnNode node, List<? extends SourceValue> values) {
      note(node, values);
      return super.naryOperation(node, values);
    }
  }
}
