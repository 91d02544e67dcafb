package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Brings methods into the one form that the analyses know. */
public final class Methods {
  private Methods() {}

  /**
   * Returns a copy without subroutines, which compilers before Java 5's used for finally blocks.
   */
  public static MethodNode copyOf(MethodNode original) {
    String[] exceptions = original.exceptions.toArray(new String[0]);
    boolean hasSubroutines = false;
    for (AbstractInsnNode node : original.instructions) {
      hasSubroutines |= node.getOpcode() == JSR;
    }
    MethodNode copy =
        hasSubroutines
            ? new JSRInlinerAdapter(
                null, original.access, original.name, original.desc, original.signature, exceptions)
            : new MethodNode(
                original.access, original.name, original.desc, original.signature, exceptions);
    original.instructions.resetLabels();
    original.accept(copy);
    return copy;
  }

  public static int sizeOf(MethodNode method) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    int overestimate = 0;
    for (AbstractInsnNode node : method.instructions) {
      node.accept(size);
      overestimate += node instanceof JumpInsnNode ? (node.getOpcode() == GOTO ? 2 : 5) : 0;
    }
    // Jumps need their wide forms only in methods far beyond the JIT's limits.
    return size.getMaxSize() > Short.MAX_VALUE
        ? size.getMaxSize()
        : size.getMaxSize() - overestimate;
  }

  /** Turns a synchronized method into a plain one whose body is a synchronized block. */
  public static void turnIntoBlock(ClassInfo host, MethodNode method) throws AnalyzerException {
    Types types = Types.of(host, method);
    int monitor = method.maxLocals;
    method.maxLocals += 3;
    method.maxStack += 2;
    Type result = Type.getReturnType(method.desc);
    LabelNode exit = new LabelNode();
    boolean returns = false;
    boolean locksAgain = false;
    for (AbstractInsnNode node : method.instructions.toArray()) {
      locksAgain |= node.getOpcode() == MONITORENTER;
      if (Flow.returns(node) && types.knows(node)) {
        returns = true;
        method.instructions.insertBefore(node, leap(node, types, result, monitor + 1, exit));
        method.instructions.remove(node);
      }
    }
    Code.declareEverywhere(method, monitor);

    Code head = new Code(types.isMapped());
    head.startAtFirstLineOf(method);
    head.pushMonitorOf(host, method);
    if (locksAgain) {
      // The JIT refuses a method in which it can see one reference being locked twice.
      head.call(
          INVOKESTATIC,
          "java/util/Objects",
          "requireNonNull",
          "(Ljava/lang/Object;)Ljava/lang/Object;");
    }
    head.op(DUP);
    head.store(monitor, Frame.OBJECT);
    head.op(MONITORENTER);
    LabelNode start = head.mark();
    method.instructions.insert(head.list());
    appendExits(method, new Code(types.isMapped()), monitor, start, returns ? exit : null);
    method.access &= ~ACC_SYNCHRONIZED;
  }

  /** Returns the jump that replaces a return, which may leave more than the result on the stack. */
  private static InsnList leap(
      AbstractInsnNode node, Types types, Type result, int spare, LabelNode exit) {
    Code code = new Code(false);
    Frame frame = types.before(node);
    List<Object> beneath = frame.popping(result.getSize() == 0 ? 0 : 1).stack();
    boolean saves = !beneath.isEmpty() && result.getSize() != 0;
    if (saves) {
      code.store(spare, frame.top());
    }
    for (int i = beneath.size() - 1; i >= 0; i--) {
      code.op(Frame.isWide(beneath.get(i)) ? POP2 : POP);
    }
    if (saves) {
      code.load(spare, frame.top());
    }
    code.jump(GOTO, exit);
    return code.list();
  }

  private static void appendExits(
      MethodNode method, Code tail, int monitor, LabelNode start, @Nullable LabelNode exit) {
    Type result = Type.getReturnType(method.desc);
    Frame holding = Frame.EMPTY.withLocal(monitor, Frame.OBJECT);
    if (exit != null) {
      tail.block(exit, result.getSize() == 0 ? holding : holding.withStack(Frame.typeOf(result)));
      tail.load(monitor, Frame.OBJECT);
      tail.op(MONITOREXIT);
    }
    LabelNode end = tail.mark();
    if (exit != null) {
      tail.op(result.getOpcode(IRETURN));
    }
    LabelNode handler = tail.block(new LabelNode(), holding.withStack(Frame.THROWABLE));
    tail.store(monitor + 1, Frame.THROWABLE);
    tail.load(monitor, Frame.OBJECT);
    tail.op(MONITOREXIT);
    LabelNode released = tail.mark();
    tail.load(monitor + 1, Frame.THROWABLE);
    tail.op(ATHROW);
    method.instructions.add(tail.list());
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
    method.tryCatchBlocks.add(new TryCatchBlockNode(handler, released, handler, null));
  }

  /** Instructions are numbered in a way that does not depend on labels, lines or frames. */
  public static @Nullable AbstractInsnNode instructionAt(MethodNode method, int ordinal) {
    int left = ordinal;
    for (AbstractInsnNode node : method.instructions) {
      if (node.getOpcode() >= 0 && left-- == 0) {
        return node;
      }
    }
    return null;
  }
}
