package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ASM9;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/** Infers the class of each reference, for code that has no stack maps. */
public class TypeInference extends BasicInterpreter {
  private static final BasicValue UNKNOWN = new BasicValue(Type.getObjectType(Frame.UNKNOWN));

  public TypeInference() {
    super(ASM9);
  }

  /** Returns a type that two different reference types share, or null if there is no telling. */
  protected @Nullable Type common(Type one, Type other) {
    return null;
  }

  /** Returns the frame before each node that can be reached. */
  public final Map<AbstractInsnNode, Frame> frames(String owner, MethodNode method)
      throws AnalyzerException {
    var inferred = new Analyzer<>(this).analyze(owner, method);
    Map<AbstractInsnNode, Frame> frames = new HashMap<>();
    int index = 0;
    for (AbstractInsnNode node : method.instructions) {
      var frame = inferred[index++];
      if (frame != null) {
        List<Object> locals = new ArrayList<>();
        List<Object> stack = new ArrayList<>();
        for (int i = 0; i < frame.getLocals(); i++) {
          locals.add(typeOf(frame.getLocal(i)));
        }
        for (int i = 0; i < frame.getStackSize(); i++) {
          stack.add(typeOf(frame.getStack(i)));
        }
        frames.put(node, new Frame(locals, stack));
      }
    }
    return frames;
  }

  private static Object typeOf(BasicValue value) {
    return value.getType() == null ? Opcodes.TOP : Frame.typeOf(value.getType());
  }

  @Override
  public final BasicValue newValue(@Nullable Type type) {
    return type != null && type.getSort() >= Type.ARRAY
        ? new BasicValue(type)
        : super.newValue(type);
  }

  @Override
  public final BasicValue binaryOperation(AbstractInsnNode node, BasicValue left, BasicValue right)
      throws AnalyzerException {
    if (node.getOpcode() != AALOAD) {
      return super.binaryOperation(node, left, right);
    }
    Type array = left.getType();
    return array != null && array.getSort() == Type.ARRAY
        ? newValue(Type.getType(array.getDescriptor().substring(1)))
        : left;
  }

  @Override
  public final BasicValue merge(BasicValue one, BasicValue other) {
    if (one.equals(other)) {
      return one;
    }
    if (!one.isReference() || !other.isReference()) {
      return BasicValue.UNINITIALIZED_VALUE;
    }
    if (one.getType().equals(NULL_TYPE) || other.equals(BasicValue.REFERENCE_VALUE)) {
      return other;
    }
    if (other.getType().equals(NULL_TYPE) || one.equals(BasicValue.REFERENCE_VALUE)) {
      return one;
    }
    Type common =
        one.equals(UNKNOWN) || other.equals(UNKNOWN)
            ? null
            : common(one.getType(), other.getType());
    return common == null ? UNKNOWN : new BasicValue(common);
  }
}
