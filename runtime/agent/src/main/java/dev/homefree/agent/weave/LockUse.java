package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import dev.homefree.agent.code.LockCalls;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Recognizes the instructions that use a monitor, and the classes that use one or a lock. */
final class LockUse extends ClassVisitor {

  private static final Set<String> MONITOR_METHODS =
      Set.of("wait()V", "wait(J)V", "wait(JI)V", "notify()V", "notifyAll()V");

  private boolean found;

  private LockUse() {
    super(ASM9);
  }

  /** A quick look, which spares most classes the building of a tree. */
  static boolean isIn(ClassReader reader) {
    LockUse use = new LockUse();
    reader.accept(use, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return use.found;
  }

  /** Returns whether the instruction's first operand is used for its monitor. */
  static boolean usesMonitor(AbstractInsnNode node) {
    return node.getOpcode() == MONITORENTER
        || node.getOpcode() == MONITOREXIT
        || (node instanceof MethodInsnNode call
            && usesMonitor(call.getOpcode(), call.owner, call.name, call.desc));
  }

  private static boolean usesMonitor(int opcode, String owner, String name, String descriptor) {
    return opcode == INVOKESTATIC
        ? owner.equals("java/lang/Thread") && name.equals("holdsLock")
        : MONITOR_METHODS.contains(name.concat(descriptor));
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    found |= (access & ACC_SYNCHRONIZED) != 0;
    return new MethodVisitor(ASM9) {
      @Override
      public void visitInsn(int opcode) {
        found |= opcode == MONITORENTER;
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String method, String type, boolean isInterface) {
        found |=
            owner.startsWith("java/util/concurrent/locks/")
                || LockCalls.isLockType(owner)
                || usesMonitor(opcode, owner, method, type);
      }
    };
  }
}
