package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.homefree.agent.boot.Tracked;
import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Frame;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** The speculative form of array instructions. Each may refuse before it emits anything. */
final class ArrayAccesses {
  /** In the order of the instructions. */
  static final Type[] ELEMENTS = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    Type.getObjectType(Frame.OBJECT),
    Type.BYTE_TYPE,
    Type.CHAR_TYPE,
    Type.SHORT_TYPE
  };

  private final Emitter out;
  private final Copies copies;
  private final String reason;

  ArrayAccesses(Emitter out, Copies copies, String method) {
    this.out = out;
    this.copies = copies;
    this.reason = "writes an array, in " + ClassInfo.label(Classes.nameOf(out.host()), method);
  }

  void load(int opcode, Frame before) throws Uncopyable {
    Type element = ELEMENTS[opcode - IALOAD];
    if (!copies.isTracked()) {
      out.op(opcode);
    } else if (FieldAccesses.isReference(element)) {
      String cast = out.castFor(Type.getType(arrayBeneath(1, before).substring(1)));
      out.callBoot(Tracked.class, "loadReferenceElement");
      out.cast(cast);
    } else {
      viewOrElse(
          arrayBeneath(1, before),
          false,
          () -> out.op(opcode),
          () -> {
            out.push(FieldAccesses.sizeOf(element));
            out.callBoot(Tracked.class, "loadElement");
            out.fromBits(element);
          });
    }
  }

  void store(int opcode, Frame before) throws Uncopyable {
    Type element = ELEMENTS[opcode - IASTORE];
    if (FieldAccesses.isReference(element)) {
      out.push(reason);
      out.callBoot(copies.accesses(), "storeReferenceElement");
      out.returnIfFailed();
    } else if (!copies.isTracked()) {
      storeBits(element);
    } else {
      String array = arrayBeneath(2, before);
      out.visitor().visitVarInsn(element.getOpcode(ISTORE), out.spareSlot());
      Runnable value = () -> out.visitor().visitVarInsn(element.getOpcode(ILOAD), out.spareSlot());
      viewOrElse(
          array,
          true,
          () -> {
            value.run();
            out.op(opcode);
          },
          () -> {
            value.run();
            storeBits(element);
          });
    }
  }

  private void storeBits(Type element) {
    out.toBits(element);
    out.push(FieldAccesses.sizeOf(element), reason);
    out.callBoot(copies.accesses(), "storeElement");
    out.returnIfFailed();
  }

  /** Each way starts with an array and the index on the stack: the view, or else the original. */
  private void viewOrElse(String array, boolean writing, Runnable viewed, Runnable logged) {
    Label none = new Label();
    Label done = new Label();
    out.op(DUP2);
    out.push(writing ? 1 : 0, copies.nextView());
    out.callBoot(Tracked.class, "view");
    out.op(DUP);
    out.visitor().visitJumpInsn(IFNULL, none);
    out.cast(array);
    // From array, index, view to view, index.
    out.op(DUP_X2, POP, SWAP, POP);
    viewed.run();
    out.visitor().visitJumpInsn(GOTO, done);
    out.visitor().visitLabel(none);
    out.op(POP);
    logged.run();
    out.visitor().visitLabel(done);
  }

  static String arrayBeneath(int operands, Frame before) throws Uncopyable {
    if (before.popping(operands).top() instanceof String array && array.startsWith("[")) {
      return array;
    }
    throw new Uncopyable("indexes an array of unknown type");
  }
}
