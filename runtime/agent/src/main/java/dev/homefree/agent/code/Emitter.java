package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes code and keeps its stack map, so that no class need be loaded to compute one. */
public final class Emitter {
  public static final String SPECULATION = "dev/homefree/agent/boot/Speculation";
  public static final Type SPECULATION_TYPE = Type.getObjectType(SPECULATION);
  public static final Type OBJECT = Type.getObjectType("java/lang/Object");

  private static final Handle BOOTSTRAP =
      new Handle(
          H_INVOKESTATIC,
          SPECULATION,
          "link",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;",
          false);

  private final AnalyzerAdapter out;
  private final int speculationSlot;

  /** Appends to {@code method}. The attempt is kept in the local {@code speculationSlot}. */
  public Emitter(String owner, MethodNode method, int speculationSlot) {
    this.out = new AnalyzerAdapter(owner, method.access, method.name, method.desc, method);
    this.speculationSlot = speculationSlot;
  }

  /** Returns a label that will stand for the node, for code that ASM's tree is to receive. */
  public static Label labelOf(LabelNode node) {
    Label label = node.getLabel();
    label.info = node;
    return label;
  }

  public MethodVisitor visitor() {
    return out;
  }

  public Frame frame() {
    return Frame.of(out);
  }

  /** Starts a block that is reached by jumps or as a handler. */
  public void block(Label label, Frame frame) {
    out.visitLabel(label);
    declare(frame);
  }

  void declare(Frame frame) {
    frame.toNode().accept(out);
    // Two frames may not share an offset, and the next thing emitted might be another.
    out.visitInsn(NOP);
  }

  public void op(int... opcodes) {
    for (int opcode : opcodes) {
      out.visitInsn(opcode);
    }
  }

  public void loadSpeculation() {
    out.visitVarInsn(ALOAD, speculationSlot);
  }

  /** Calls a method of the attempt that takes no argument. */
  public void ask(String method, String descriptor) {
    loadSpeculation();
    callSpeculation(method, descriptor);
  }

  /** Calls a method of the attempt on the reference at the top of the stack, which it consumes. */
  public void pass(String method, String descriptor) {
    loadSpeculation();
    op(SWAP);
    callSpeculation(method, descriptor);
  }

  void poll() {
    ask("poll", "()V");
  }

  void own(String method, String reason) {
    loadSpeculation();
    out.visitLdcInsn(reason);
    callSpeculation(method, "(Ljava/lang/String;)V");
  }

  /** Replaces the reference at the top of the stack with whether it may be written directly. */
  void mayWrite(String reason) {
    loadSpeculation();
    op(SWAP);
    out.visitLdcInsn(reason);
    callSpeculation("mayWrite", "(Ljava/lang/Object;Ljava/lang/String;)Z");
  }

  private void callSpeculation(String method, String descriptor) {
    out.visitMethodInsn(INVOKEVIRTUAL, SPECULATION, method, descriptor, false);
  }

  /**
   * Emits a call site that consumes {@code operands} and also gets the attempt. Reference operands
   * are declared as {@code Object}, so that linking it neither loads their classes nor needs access
   * to them.
   */
  void site(Operation operation, List<Type> operands, Type result, Object... details) {
    Type[] parameters = new Type[operands.size() + 1];
    for (int i = 0; i < operands.size(); i++) {
      parameters[i] = operands.get(i).getSort() >= Type.ARRAY ? OBJECT : operands.get(i);
    }
    parameters[operands.size()] = SPECULATION_TYPE;
    loadSpeculation();
    out.visitInvokeDynamicInsn(
        operation.name(), Type.getMethodDescriptor(result, parameters), BOOTSTRAP, details);
  }

  /** Consumes a boolean and emits both alternatives, which must leave the same types behind. */
  public void either(Runnable ifTrue, Runnable ifFalse) {
    Label otherwise = new Label();
    Label done = new Label();
    out.visitJumpInsn(IFEQ, otherwise);
    Frame before = frame();
    ifTrue.run();
    Frame after = frame();
    out.visitJumpInsn(GOTO, done);
    block(otherwise, before);
    ifFalse.run();
    block(done, after);
  }
}
