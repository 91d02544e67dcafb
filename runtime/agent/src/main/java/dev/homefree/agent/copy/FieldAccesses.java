package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.homefree.agent.boot.Making;
import dev.homefree.agent.boot.Polled;
import dev.homefree.agent.boot.Tracked;
import dev.homefree.agent.boot.Volatiles;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;

/** The speculative form of field instructions. Each may refuse before it emits anything. */
final class FieldAccesses {
  private final Emitter out;
  private final Copies copies;
  private final Calls calls;
  private final boolean inConstructor;

  FieldAccesses(Emitter out, Copies copies, Calls calls, boolean inConstructor) {
    this.out = out;
    this.copies = copies;
    this.calls = calls;
    this.inConstructor = inConstructor;
  }

  void field(FieldInsnNode access, boolean inLoop) throws Uncopyable {
    Member field = copies.members().field(out.host(), access);
    if (access.getOpcode() == GETFIELD || access.getOpcode() == GETSTATIC) {
      load(access, field, inLoop);
    } else {
      store(field);
    }
  }

  private void load(FieldInsnNode access, Member field, boolean inLoop) throws Uncopyable {
    boolean watched = field.has(ACC_VOLATILE) && (copies.isTracked() || !Trust.needsNoWatch(field));
    boolean logged = copies.isTracked() && !field.has(ACC_FINAL);
    if (!watched && !logged && Members.isOpenToNestmates(out.host(), field)) {
      awaitInitialization(field);
      access.accept(out.visitor());
      return;
    }
    Type type = Type.getType(field.descriptor());
    String cast = out.castFor(type);
    long offset = locate(field);
    Class<?> how = watched ? Volatiles.class : logged ? Tracked.class : Polled.class;
    String where = how == Tracked.class && inLoop ? "InLoop" : "";
    if (isReference(type)) {
      out.push(offset);
      out.callBoot(how, "loadReference" + where);
      out.cast(cast);
    } else {
      out.push(offset, sizeOf(type));
      out.callBoot(how, "load" + where);
      out.fromBits(type);
    }
    if (watched) {
      out.returnIfFailed();
    }
  }

  private void store(Member field) throws Uncopyable {
    String reason = "writes " + (field.has(ACC_VOLATILE) ? "volatile " : "") + field.label();
    boolean initializes = field.has(ACC_FINAL);
    if (initializes && !(inConstructor && field.holder() == out.host() && !field.has(ACC_STATIC))) {
      throw new Uncopyable(reason);
    }
    Type type = Type.getType(field.descriptor());
    long offset = locate(field);
    if (field.has(ACC_STATIC)) {
      out.op(type.getSize() == 1 ? new int[] {SWAP} : new int[] {DUP_X2, POP});
    }
    Class<?> how =
        initializes
            ? Making.class
            : field.has(ACC_VOLATILE) && !copies.isLooped() ? Volatiles.class : copies.accesses();
    if (isReference(type)) {
      out.push(offset, reason);
      out.callBoot(how, "storeReference");
    } else {
      out.toBits(type);
      out.push(offset, sizeOf(type), reason);
      out.callBoot(how, "store");
    }
    if (!initializes) {
      out.returnIfFailed();
    }
  }

  /**
   * Emits {@code x.f += e} as one step, if that is what starts here, and returns its last
   * instruction. A collection's size and modification count would otherwise make all writers clash.
   */
  @Nullable AbstractInsnNode addition(AbstractInsnNode start) throws Uncopyable {
    if (!copies.isTracked()
        || start.getOpcode() != DUP
        || !(start.getNext() instanceof FieldInsnNode load && load.getOpcode() == GETFIELD)) {
      return null;
    }
    AbstractInsnNode addend = load.getNext();
    AbstractInsnNode sum = addend.getNext();
    if (!isSimpleNumber(addend)
        || !List.of(IADD, ISUB, LADD, LSUB).contains(sum.getOpcode())
        || !(sum.getNext() instanceof FieldInsnNode store && store.getOpcode() == PUTFIELD)) {
      return null;
    }
    Member field = copies.members().field(out.host(), load);
    if (field.has(ACC_VOLATILE | ACC_FINAL)
        || !field.equals(copies.members().field(out.host(), store))) {
      return null;
    }
    Type type = Type.getType(field.descriptor());
    long offset = locate(field);
    addend.accept(out.visitor());
    out.toBits(type);
    if (sum.getOpcode() == ISUB || sum.getOpcode() == LSUB) {
      out.op(LNEG);
    }
    out.push(offset, sizeOf(type));
    out.callBoot(Tracked.class, "add");
    return store;
  }

  private static boolean isSimpleNumber(AbstractInsnNode node) {
    int opcode = node.getOpcode();
    return (opcode >= ICONST_M1 && opcode <= SIPUSH)
        || opcode == ILOAD
        || opcode == LLOAD
        || (node instanceof LdcInsnNode constant && constant.cst instanceof Number);
  }

  /** Returns the field's offset, and for a static one pushes its base. */
  long locate(Member field) throws Uncopyable {
    long offset = copies.members().offsetOf(field);
    if (field.has(ACC_STATIC)) {
      Class<?> base = Classes.name(out.host(), field.owner());
      awaitInitialization(field);
      out.push(Type.getType(base));
    }
    return offset;
  }

  void awaitInitialization(Member field) {
    if (field.has(ACC_STATIC)) {
      calls.awaitInitialization(field.holder());
    }
  }

  static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }

  static int sizeOf(Type primitive) {
    return switch (primitive.getSort()) {
      case Type.BOOLEAN, Type.BYTE -> Byte.BYTES;
      case Type.CHAR, Type.SHORT -> Short.BYTES;
      case Type.INT, Type.FLOAT -> Integer.BYTES;
      default -> Long.BYTES;
    };
  }
}
