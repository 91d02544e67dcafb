package dev.homefree.agent.copy;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.L2I;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.code.Code;
import java.lang.invoke.CallSite;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Writes the code of one copy. */
final class Emitter {
  static final String ATTEMPT = Type.getInternalName(Attempt.class);

  private final CopyClass into;
  private final MethodVisitor out;
  private final Type result;
  private final int attemptSlot;

  Emitter(CopyClass into, String name, String descriptor, int attemptSlot) {
    this.into = into;
    this.out = into.method(name, descriptor);
    this.result = Type.getReturnType(descriptor);
    this.attemptSlot = attemptSlot;
  }

  MethodVisitor visitor() {
    return out;
  }

  Class<?> host() {
    return into.host();
  }

  int attemptSlot() {
    return attemptSlot;
  }

  /** A variable of any size that no other instruction relies on. The one between counts turns. */
  int spareSlot() {
    return attemptSlot + 2;
  }

  void op(int... opcodes) {
    for (int opcode : opcodes) {
      out.visitInsn(opcode);
    }
  }

  void push(Object... constants) {
    for (Object constant : constants) {
      out.visitLdcInsn(constant);
    }
  }

  void loadAttempt() {
    out.visitVarInsn(ALOAD, attemptSlot);
  }

  void tellAttempt(String method) {
    loadAttempt();
    out.visitMethodInsn(INVOKEVIRTUAL, ATTEMPT, method, "()V", false);
  }

  /** Calls a static method of a boot class, with the attempt after what is on the stack. */
  void callBoot(Class<?> owner, String name) {
    Method method =
        Stream.of(owner.getMethods())
            .filter(each -> each.getName().equals(name))
            .findAny()
            .orElseThrow();
    loadAttempt();
    out.visitMethodInsn(
        INVOKESTATIC, Type.getInternalName(owner), name, Type.getMethodDescriptor(method), false);
  }

  void call(CallSite link) {
    loadAttempt();
    into.call(out, link);
  }

  /** Returns at once if the attempt has failed. The JVM drops what is on the stack. */
  void returnIfFailed() {
    Label fine = new Label();
    loadAttempt();
    out.visitFieldInsn(GETFIELD, ATTEMPT, "failed", "Z");
    out.visitJumpInsn(IFEQ, fine);
    returnNothing();
    out.visitLabel(fine);
  }

  void refuse(String reason) {
    loadAttempt();
    push(reason);
    out.visitMethodInsn(INVOKEVIRTUAL, ATTEMPT, "refuse", "(Ljava/lang/String;)V", false);
    returnNothing();
  }

  private void returnNothing() {
    op(Code.zeroOf(result), result.getOpcode(IRETURN));
  }

  /** Returns the cast that gives an erased value its type again, or null if it needs none. */
  @Nullable String castFor(Type type) throws Uncopyable {
    if (type.getSort() < Type.ARRAY) {
      return null;
    }
    Class<?> wanted = Classes.load(host(), type.getInternalName());
    // The verifier asks nothing of an interface, and testing for one is slow.
    if (wanted.isInterface()) {
      return null;
    }
    // A value of a class that cannot be named can still be used as one of its ancestors.
    while (!Classes.mayName(host(), wanted)) {
      wanted = wanted.isArray() ? Object[].class : requireNonNull(wanted.getSuperclass());
    }
    return wanted == Object.class ? null : Classes.nameOf(wanted);
  }

  void cast(@Nullable String type) {
    if (type != null) {
      out.visitTypeInsn(CHECKCAST, type);
    }
  }

  /** Casts a variable that arrived erased. If its class is absent, it can only be null. */
  void restore(int slot, Type type) {
    try {
      String cast = castFor(type);
      if (cast != null) {
        out.visitVarInsn(ALOAD, slot);
        cast(cast);
        out.visitVarInsn(ASTORE, slot);
      }
    } catch (Uncopyable absent) {
      // Every instruction that needs the class is refused.
    }
  }

  /** Turns the primitive at the top of the stack into a long of its bits. */
  void toBits(Type type) {
    if (type.getSort() == Type.FLOAT) {
      out.visitMethodInsn(INVOKESTATIC, "java/lang/Float", "floatToRawIntBits", "(F)I", false);
    } else if (type.getSort() == Type.DOUBLE) {
      out.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "doubleToRawLongBits", "(D)J", false);
    }
    if (type.getSize() == 1) {
      op(I2L);
    }
  }

  void fromBits(Type type) {
    if (type.getSize() == 1) {
      op(L2I);
    }
    if (type.getSort() == Type.CHAR) {
      op(I2C);
    } else if (type.getSort() == Type.FLOAT) {
      out.visitMethodInsn(INVOKESTATIC, "java/lang/Float", "intBitsToFloat", "(I)F", false);
    } else if (type.getSort() == Type.DOUBLE) {
      out.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D", false);
    }
  }

  void end() {
    out.visitMaxs(0, 0);
  }
}
