package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.homefree.agent.boot.Hooks;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Three calls that are put into the JDK, each just before a method returns. */
final class JdkPatches extends ClassVisitor {
  /**
   * Every exclusive JDK lock passes here as it gains and loses its owner, even in {@code await}.
   */
  private static final String OWNERS = "java/util/concurrent/locks/AbstractOwnableSynchronizer";

  /** So that reflection, and thus a default {@code serialVersionUID}, still sees synchronized. */
  private static final String REFLECTION = "jdk/internal/reflect/Reflection";

  /** So that the agent hears of changes by agents that run after it. */
  private static final String AGENTS = "sun/instrument/InstrumentationImpl";

  static final List<String> CLASSES = List.of(OWNERS, REFLECTION, AGENTS);

  private static final String HOOKS = Type.getInternalName(Hooks.class);
  private static final int EXTRA_STACK = 6;

  private final String owner;
  private boolean patched;

  private JdkPatches(String owner, ClassWriter writer) {
    super(ASM9, writer);
    this.owner = owner;
  }

  static byte[] apply(String name, byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    JdkPatches patches = new JdkPatches(name, writer);
    reader.accept(patches, 0);
    if (!patches.patched) {
      throw new IllegalArgumentException("it has changed in this JDK");
    }
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
    boolean wanted =
        owner.equals(OWNERS)
            ? name.equals("setExclusiveOwnerThread")
            : owner.equals(REFLECTION)
                ? name.equals("filterMethods")
                : name.equals("transform") && descriptor.endsWith("ProtectionDomain;[BZ)[B");
    if (!wanted) {
      return next;
    }
    patched = true;
    return new MethodVisitor(ASM9, next) {
      @Override
      public void visitInsn(int opcode) {
        if (opcode == RETURN || opcode == ARETURN) {
          call(next);
        }
        super.visitInsn(opcode);
      }

      @Override
      public void visitMaxs(int stack, int locals) {
        super.visitMaxs(stack + EXTRA_STACK, locals);
      }
    };
  }

  private void call(MethodVisitor out) {
    if (owner.equals(AGENTS)) {
      out.visitInsn(DUP);
      for (int slot : new int[] {0, 2, 3, 6}) {
        out.visitVarInsn(ALOAD, slot);
      }
      out.visitVarInsn(ILOAD, 7);
      String descriptor = "([BLjava/lang/Object;Ljava/lang/ClassLoader;Ljava/lang/String;[BZ)V";
      out.visitMethodInsn(INVOKESTATIC, HOOKS, "transformed", descriptor, false);
      return;
    }
    out.visitVarInsn(ALOAD, 0);
    out.visitVarInsn(ALOAD, 1);
    if (owner.equals(OWNERS)) {
      String descriptor = "(Ljava/lang/Object;Ljava/lang/Thread;)V";
      out.visitMethodInsn(INVOKESTATIC, HOOKS, "ownerChanged", descriptor, false);
    } else {
      String descriptor = "(Ljava/lang/Class;[Ljava/lang/reflect/Method;)V";
      out.visitMethodInsn(INVOKESTATIC, HOOKS, "reflected", descriptor, false);
    }
  }
}
