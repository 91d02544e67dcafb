package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/** Finds the loads and stores that can only reach an array which the same copy has just made. */
public final class FreshArrays extends BasicInterpreter {
  private static final BasicValue FRESH = new BasicValue(Type.getType(Object[].class));

  private final Predicate<AbstractInsnNode> isCopied;

  private FreshArrays(Predicate<AbstractInsnNode> isCopied) {
    super(ASM9);
    this.isCopied = isCopied;
  }

  /**
   * Returns those instructions.
   *
   * @param isCopied false outside the section, where what is made is as good as shared
   */
  public static Set<AbstractInsnNode> usesIn(
      String owner, MethodNode method, Predicate<AbstractInsnNode> isCopied)
      throws AnalyzerException {
    AbstractInsnNode[] nodes = method.instructions.toArray();
    Set<AbstractInsnNode> uses = new HashSet<>();
    if (Stream.of(nodes).noneMatch(node -> allocates(node) && isCopied.test(node))) {
      return uses;
    }
    var frames = new Analyzer<>(new FreshArrays(isCopied)).analyze(owner, method);
    for (int i = 0; i < nodes.length; i++) {
      int opcode = nodes[i].getOpcode();
      int operands =
          opcode >= IALOAD && opcode <= SALOAD ? 2 : opcode >= IASTORE && opcode <= SASTORE ? 3 : 0;
      if (operands != 0
          && frames[i] != null
          && frames[i].getStack(frames[i].getStackSize() - operands).equals(FRESH)) {
        uses.add(nodes[i]);
      }
    }
    return uses;
  }

  private static boolean allocates(AbstractInsnNode node) {
    return node.getOpcode() == NEWARRAY || node.getOpcode() == ANEWARRAY;
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode node, BasicValue value)
      throws AnalyzerException {
    return allocates(node) && isCopied.test(node) ? FRESH : super.unaryOperation(node, value);
  }

  @Override
  public BasicValue merge(BasicValue one, BasicValue other) {
    return !one.equals(other) && one.isReference() && other.isReference()
        ? BasicValue.REFERENCE_VALUE
        : super.merge(one, other);
  }
}
