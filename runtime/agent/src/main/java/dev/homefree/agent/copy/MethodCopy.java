package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.V1_5;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.Methods;
import java.lang.invoke.MethodHandle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Copies a whole method. The copy takes the receiver, the arguments and the attempt, all erased.
 */
final class MethodCopy {
  private MethodCopy() {}

  static MethodHandle of(Member method, MethodNode source, Copies copies) throws Exception {
    Class<?> host = method.holder();

    if (method.has(ACC_SYNCHRONIZED)) {
      // The copy is of a version that has class literals.
      ClassInfo info = copies.files().infoOf(host);
      Methods.turnIntoBlock(new ClassInfo(info.name(), Math.max(info.version(), V1_5)), source);
    }
    source.tryCatchBlocks.clear();
    String name = method.name().equals("<init>") ? "new" : method.name();
    String descriptor = Classes.copyDescriptor(!method.has(ACC_STATIC), method.descriptor());
    int lastParameter = (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 2;
    CopyClass copy = new CopyClass(host);
    Emitter out = new Emitter(copy, name, descriptor, Math.max(source.maxLocals, lastParameter));
    if (lastParameter != out.attemptSlot()) {
      out.visitor().visitVarInsn(ALOAD, lastParameter);
      out.visitor().visitVarInsn(ASTORE, out.attemptSlot());
    }
    restoreParameters(method, out);
    Translator translator = new Translator(out, source, node -> true, copies);
    for (AbstractInsnNode node = source.instructions.getFirst();
        node != null;
        node = node.getNext()) {
      if (translator.reaches(node)) {
        node = translator.emit(node);
      }
    }
    out.end();
    return copy.define(name, descriptor);
  }

  private static void restoreParameters(Member method, Emitter out) {
    int slot = 0;
    if (!method.has(ACC_STATIC)) {
      // The copy is static, and might not otherwise notice a null receiver.
      out.visitor().visitVarInsn(ALOAD, slot);
      out.visitor()
          .visitMethodInsn(INVOKEVIRTUAL, Frame.OBJECT, "getClass", "()Ljava/lang/Class;", false);
      out.op(POP);
      out.restore(slot++, Type.getType(method.holder()));
    }
    for (Type parameter : Type.getArgumentTypes(method.descriptor())) {
      out.restore(slot, parameter);
      slot += parameter.getSize();
    }
  }
}
