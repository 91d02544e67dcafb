package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.FCONST_0;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V1_5;

import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Writes instructions that are to be put into an existing method. */
public final class Code {
  private final InsnList list = new InsnList();
  private final boolean mapped;

  public Code(boolean mapped) {
    this.mapped = mapped;
  }

  public InsnList list() {
    return list;
  }

  public void op(int... opcodes) {
    for (int opcode : opcodes) {
      list.add(new InsnNode(opcode));
    }
  }

  public void push(int value) {
    if (value >= 0 && value <= 5) {
      op(ICONST_0 + value);
    } else {
      list.add(value == (short) value ? new IntInsnNode(SIPUSH, value) : new LdcInsnNode(value));
    }
  }

  /** Pushes zero or null. */
  public void pushDefault(Object type) {
    op(zeroOf(Frame.sortOf(type)));
  }

  public static int zeroOf(Type type) {
    return switch (type.getSort()) {
      case Type.VOID -> NOP;
      case Type.LONG -> LCONST_0;
      case Type.FLOAT -> FCONST_0;
      case Type.DOUBLE -> DCONST_0;
      case Type.OBJECT, Type.ARRAY -> ACONST_NULL;
      default -> ICONST_0;
    };
  }

  public void load(int slot, Object type) {
    list.add(new VarInsnNode(Frame.sortOf(type).getOpcode(ILOAD), slot));
  }

  public void store(int slot, Object type) {
    list.add(new VarInsnNode(Frame.sortOf(type).getOpcode(ISTORE), slot));
  }

  public void call(int opcode, String owner, String name, String descriptor) {
    list.add(new MethodInsnNode(opcode, owner, name, descriptor, false));
  }

  public void field(int opcode, String owner, String name, String descriptor) {
    list.add(new FieldInsnNode(opcode, owner, name, descriptor));
  }

  public void jump(int opcode, LabelNode target) {
    list.add(new JumpInsnNode(opcode, target));
  }

  public LabelNode mark() {
    LabelNode label = new LabelNode();
    list.add(label);
    return label;
  }

  /** Starts a block that is reached by a jump, or as a handler. */
  public LabelNode block(LabelNode label, Frame frame) {
    list.add(label);
    if (mapped) {
      list.add(frame.toNode());
    }
    return label;
  }

  /** Pushes the object whose monitor a synchronized method takes. */
  public void pushMonitorOf(ClassInfo host, MethodNode method) {
    if ((method.access & ACC_STATIC) == 0) {
      load(0, Frame.OBJECT);
    } else if (host.version() >= V1_5) {
      list.add(new LdcInsnNode(Type.getObjectType(host.name())));
    } else {
      // These class files have no class literals. The JIT folds this into one.
      op(ICONST_0);
      list.add(new TypeInsnNode(ANEWARRAY, host.name()));
      call(INVOKEVIRTUAL, Frame.OBJECT, "getClass", "()Ljava/lang/Class;");
      call(INVOKEVIRTUAL, "java/lang/Class", "getComponentType", "()Ljava/lang/Class;");
    }
  }

  /** Gives what follows the line of the method's first statement. */
  public void startAtFirstLineOf(MethodNode method) {
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof LineNumberNode line) {
        list.add(new LineNumberNode(line.line, mark()));
        return;
      }
    }
  }

  /** Adds a reference variable to every stack map of the method. */
  public static void declareEverywhere(MethodNode method, int slot) {
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof FrameNode frame) {
        frame.local = Frame.of(frame).withLocal(slot, Frame.OBJECT).toNode().local;
      }
    }
  }

  /** Parts stack maps that have come to share an offset. */
  public static void separateFrames(MethodNode method) {
    for (AbstractInsnNode node : method.instructions.toArray()) {
      if (node instanceof FrameNode frame && followedByFrame(frame)) {
        method.instructions.insert(frame, new InsnNode(NOP));
      }
    }
  }

  private static boolean followedByFrame(FrameNode frame) {
    AbstractInsnNode next = frame.getNext();
    while (next != null && next.getOpcode() < 0 && !(next instanceof FrameNode)) {
      next = next.getNext();
    }
    return next instanceof FrameNode;
  }
}
