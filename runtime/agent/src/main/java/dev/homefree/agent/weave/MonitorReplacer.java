package dev.homefree.agent.weave;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.homefree.agent.code.Frame;
import dev.homefree.agent.report.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.SerialVersionUIDAdder;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Replaces the monitors that cannot leave woven code with locks. A real monitor will not do: it can
 * only be entered by waiting, and only in the frame that exits it, but an attempt must become the
 * owner at once and at any depth.
 */
final class MonitorReplacer {
  private static final String MONITOR = "dev/homefree/agent/locks/Monitor";
  private static final String MONITORS = "dev/homefree/agent/locks/Monitors";
  private static final String MONITOR_TYPE = "Ldev/homefree/agent/locks/Monitor;";
  private static final String OWNER_MEMBER = "homefreeMonitor";
  private static final String REFUSAL = "synchronizes on an object that other code might lock too";

  private final ClassNode type;
  private final ClassLoader loader;
  private final Vouchers vouchers;
  private final Map<MethodNode, Origins> origins = new HashMap<>();

  MonitorReplacer(ClassNode type, ClassLoader loader, Vouchers vouchers) {
    this.type = type;
    this.loader = loader;
    this.vouchers = vouchers;
  }

  /** Returns whether it changed the class. */
  boolean replace() {

    boolean vouched = vouchers.covers(type.name);
    if (vouched) {
      pinSerialVersion();
    }
    Set<AbstractInsnNode> privateAccesses =
        new PrivateLocks(type, loader, this::originsOf).findAccesses();
    boolean changed = vouched || !privateAccesses.isEmpty();
    for (MethodNode method : type.methods) {
      changed |= replaceBlocks(method, privateAccesses);
      if ((method.access & ACC_SYNCHRONIZED) == 0) {
        continue;
      }
      if (vouched && (method.access & (ACC_STATIC | ACC_NATIVE)) == 0) {
        replaceModifier(method);
      } else {
        Site.register(ClassWeaver.locate(type, method, method.instructions.getFirst()))
            .refuse(REFUSAL);
      }
    }
    for (AbstractInsnNode access : privateAccesses) {
      if (PrivateLocks.isStore(access)) {
        MethodInsnNode constructor = (MethodInsnNode) access.getPrevious();
        constructor.owner = MONITOR;
        ((TypeInsnNode) constructor.getPrevious().getPrevious()).desc = MONITOR;
      }
    }
    if (vouched && type.superName.equals("java/lang/Object")) {
      addMonitorField();
    }
    return changed;
  }

  private Origins originsOf(MethodNode method) {
    return origins.computeIfAbsent(method, key -> Origins.of(type, method));
  }

  private boolean replaceBlocks(MethodNode method, Set<AbstractInsnNode> privateAccesses) {
    List<AbstractInsnNode> uses = new ArrayList<>();
    for (AbstractInsnNode node : method.instructions) {
      if (LockUse.usesMonitor(node)) {
        uses.add(node);
      }
    }
    if (uses.isEmpty()) {
      return false;
    }
    Origins traced = originsOf(method);
    Map<AbstractInsnNode, Frame> frames = Frame.beforeEach(type.name, method);
    // An exit's operand is typed only as Object, so it goes by where its value came from.
    Set<Set<AbstractInsnNode>> replacedValues = new HashSet<>();
    uses.removeIf(use -> traced.ofOperands(use).isEmpty());
    for (AbstractInsnNode use : uses) {
      List<Set<AbstractInsnNode>> operands = traced.ofOperands(use);
      if (privateAccesses.containsAll(operands.get(0))
          || isVouched(use, requireNonNull(frames.get(use)))) {
        replacedValues.add(operands.get(0));
      }
    }
    for (AbstractInsnNode use : uses) {
      if (replacedValues.contains(traced.ofOperands(use).get(0))) {
        dropSelfHandler(method, use);
        method.instructions.insertBefore(use, replacementOf(use));
        method.instructions.remove(use);
      } else if (use.getOpcode() == MONITORENTER) {
        Site.register(ClassWeaver.locate(type, method, use)).refuse(REFUSAL);
      }
    }
    return !replacedValues.isEmpty();
  }

  private boolean isVouched(AbstractInsnNode use, Frame frame) {
    int depth =
        use instanceof MethodInsnNode call && call.getOpcode() != INVOKESTATIC
            ? (Type.getArgumentsAndReturnSizes(call.desc) >> 2) - 1
            : 0;
    return frame.peek(depth) instanceof String operandType && vouchers.covers(operandType);
  }

  /**
   * javac retries a failed exit for ever, and C1 cannot compile such a loop once it holds a call.
   */
  private static void dropSelfHandler(MethodNode method, AbstractInsnNode use) {
    InsnList code = method.instructions;
    method.tryCatchBlocks.removeIf(
        handler ->
            use.getOpcode() == MONITOREXIT
                && handler.start == handler.handler
                && code.indexOf(handler.start) < code.indexOf(use)
                && code.indexOf(use) < code.indexOf(handler.end));
  }

  private static InsnList replacementOf(AbstractInsnNode use) {
    if (!(use instanceof MethodInsnNode call)) {
      return lockCall(use.getOpcode() == MONITORENTER ? "lock" : "unlock");
    }
    InsnList code = new InsnList();
    code.add(
        call.getOpcode() == INVOKESTATIC
            ? new MethodInsnNode(INVOKESTATIC, MONITORS, call.name, call.desc)
            : new MethodInsnNode(
                INVOKESTATIC,
                MONITORS,
                call.name.concat("On"),
                "(Ljava/lang/Object;".concat(call.desc.substring(1))));
    return code;
  }

  private static InsnList lockCall(String name) {
    InsnList code = new InsnList();
    code.add(
        new MethodInsnNode(
            INVOKESTATIC,
            MONITORS,
            "lockOf",
            "(Ljava/lang/Object;)Ljava/util/concurrent/locks/Lock;"));
    code.add(new MethodInsnNode(INVOKEINTERFACE, "java/util/concurrent/locks/Lock", name, "()V"));
    return code;
  }

  private static InsnList lockCallOnThis(String name) {
    InsnList code = lockCall(name);
    code.insert(new VarInsnNode(ALOAD, 0));
    return code;
  }

  /** Turns a synchronized method into {@code lock(); try { ... } finally { unlock(); }}. */
  private void replaceModifier(MethodNode method) {
    method.access &= ~ACC_SYNCHRONIZED;
    InsnList code = method.instructions;
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    for (AbstractInsnNode node : code.toArray()) {
      if (node.getOpcode() >= IRETURN && node.getOpcode() <= RETURN) {
        code.insertBefore(node, lockCallOnThis("unlock"));
      }
    }
    code.insert(start);
    code.insert(lockCallOnThis("lock"));
    code.add(handler);
    code.add(new Frame(List.of(type.name), List.of("java/lang/Throwable")).toNode());
    code.add(lockCallOnThis("unlock"));
    code.add(new InsnNode(ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  /** The default is a hash of modifiers, interfaces and methods, which are about to change. */
  private void pinSerialVersion() {
    ClassNode pinned = new ClassNode();
    type.accept(new SerialVersionUIDAdder(pinned));
    if (pinned.fields.size() > type.fields.size()) {
      FieldNode version = pinned.fields.get(pinned.fields.size() - 1);
      version.access |= ACC_PRIVATE | ACC_SYNTHETIC;
      type.fields.add(version);
    }
  }

  private void addMonitorField() {
    type.interfaces.add("dev/homefree/agent/locks/MonitorOwner");
    type.fields.add(
        new FieldNode(
            ACC_PRIVATE | ACC_TRANSIENT | ACC_VOLATILE | ACC_SYNTHETIC,
            OWNER_MEMBER,
            MONITOR_TYPE,
            null,
            null));

    MethodVisitor getter =
        type.visitMethod(ACC_PUBLIC | ACC_SYNTHETIC, OWNER_MEMBER, "()" + MONITOR_TYPE, null, null);
    getter.visitVarInsn(ALOAD, 0);
    getter.visitFieldInsn(GETFIELD, type.name, OWNER_MEMBER, MONITOR_TYPE);
    getter.visitInsn(ARETURN);

    MethodVisitor setter =
        type.visitMethod(
            ACC_PUBLIC | ACC_SYNTHETIC, OWNER_MEMBER, "(" + MONITOR_TYPE + ")V", null, null);
    setter.visitVarInsn(ALOAD, 0);
    setter.visitVarInsn(ALOAD, 1);
    setter.visitFieldInsn(PUTFIELD, type.name, OWNER_MEMBER, MONITOR_TYPE);
    setter.visitInsn(RETURN);
  }
}
