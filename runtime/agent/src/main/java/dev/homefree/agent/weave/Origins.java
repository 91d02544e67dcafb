package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.NOP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Traces each operand in a method back, through copies and variables, to what produced it. */
final class Origins extends SourceInterpreter {
  private final Map<AbstractInsnNode, List<SourceValue>> operands = new HashMap<>();

  private final AbstractInsnNode standIn = new InsnNode(NOP);

  private Origins() {
    super(ASM9);
  }

  static Origins of(ClassNode type, MethodNode method) {
    Origins origins = new Origins();
    try {
      new Analyzer<>(origins).analyze(type.name, method);
    } catch (AnalyzerException e) {
      throw new IllegalArgumentException(e);
    }
    return origins;
  }

  /**
   * Returns, for each of the instruction's operands, the instructions that may have produced it.
   */
  List<Set<AbstractInsnNode>> ofOperands(AbstractInsnNode consumer) {
    List<Set<AbstractInsnNode>> origins = new ArrayList<>();
    for (SourceValue operand : operands.getOrDefault(consumer, List.of())) {
      origins.add(operand.insns);
    }
    return origins;
  }

  /** Parameters and caught exceptions have no producer, so each gets a stand-in. */
  @Override
  public @Nullable SourceValue newValue(@Nullable Type type) {
    return type != null && type.getSort() >= Type.ARRAY
        ? new SourceValue(1, standIn)
        : super.newValue(type);
  }

  @Override
  public SourceValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return new SourceValue(type.getSize(), new InsnNode(NOP));
  }

  @Override
  public SourceValue copyOperation(AbstractInsnNode node, SourceValue value) {
    return value;
  }

  @Override
  public SourceValue unaryOperation(AbstractInsnNode node, SourceValue value) {
    operands.put(node, List.of(value));
    return super.unaryOperation(node, value);
  }

  @Override
  public SourceValue binaryOperation(AbstractInsnNode node, SourceValue first, SourceValue second) {
    operands.put(node, List.of(first, second));
    return super.binaryOperation(node, first, second);
  }

  @Override
  public SourceValue ternaryOperation(
      AbstractInsnNode node, SourceValue first, SourceValue second, SourceValue third) {
    operands.put(node, List.of(first, second, third));
    return super.ternaryOperation(node, first, second, third);
  }

  @Override
  public SourceValue naryOperation(AbstractInsnNode node, List<? extends SourceValue> values) {
    operands.put(node, List.copyOf(values));
    return super.naryOperation(node, values);
  }
}
