package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import dev.homefree.agent.boot.Looped;
import dev.homefree.agent.boot.Making;
import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.Operands;
import dev.homefree.agent.code.Sum;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * The instructions whose form in a loop's iteration is not a section's. Each may refuse before it
 * emits anything.
 */
final class LoopAccesses {
  /** By the operand of {@code newarray}. */
  private static final int[] ELEMENT_BYTES = {1, 2, 4, 8, 1, 2, 4, 8};

  private final Emitter out;
  private final Copies copies;
  private final FieldAccesses fields;
  private final String method;
  private final Operands operands;

  /** By each of their three instructions. */
  private final Map<AbstractInsnNode, Sum> sums = new HashMap<>();

  LoopAccesses(
      Emitter out,
      Copies copies,
      FieldAccesses fields,
      MethodNode source,
      Set<AbstractInsnNode> onFreshArrays)
      throws AnalyzerException {
    this.out = out;
    this.copies = copies;
    this.fields = fields;
    this.method = ClassInfo.label(Classes.nameOf(out.host()), source.name);
    this.operands = new Operands(Classes.nameOf(out.host()), source);
    for (Sum sum : Sum.allIn(source, operands)) {
      if (!onFreshArrays.contains(sum.load()) && isOrdinary(sum.load())) {
        List.of(sum.load(), sum.operation(), sum.store()).forEach(node -> sums.put(node, sum));
      }
    }
  }

  private boolean isOrdinary(AbstractInsnNode load) {
    try {
      return !(load instanceof FieldInsnNode access
          && copies.members().field(out.host(), access).has(ACC_VOLATILE | ACC_FINAL));
    } catch (Uncopyable refusedWhenReached) {
      return false;
    }
  }

  /** Returns false if the instruction is none of those. */
  boolean emit(AbstractInsnNode node, Frame before) throws Uncopyable {
    int opcode = node.getOpcode();
    Sum sum = sums.get(node);
    if (sum != null) {
      sum(sum, node);
    } else if (opcode == GETFIELD || opcode == GETSTATIC) {
      loadField((FieldInsnNode) node);
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      loadElement(node, before);
    } else if (opcode == MONITORENTER) {
      requireOwn("takes a lock, in " + method);
    } else if (opcode == MONITOREXIT) {
      out.op(POP);
    } else if (opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY) {
      allocate(node);
    } else {
      if (opcode == PUTFIELD || opcode == PUTSTATIC) {
        checkVolatileStore((FieldInsnNode) node);
      }
      return false;
    }
    return true;
  }

  private void requireOwn(String otherwise) {
    out.push(otherwise);
    out.callBoot(Looped.class, "requireOwn");
    out.returnIfFailed();
  }

  private void checkVolatileStore(FieldInsnNode access) throws Uncopyable {
    Member field = copies.members().field(out.host(), access);
    String reason = "writes volatile " + field.label();
    if (field.has(ACC_VOLATILE) && field.has(ACC_STATIC)) {
      throw new Uncopyable(reason);
    } else if (field.has(ACC_VOLATILE)) {
      // Copies the object from beneath the value.
      out.op(
          Type.getType(access.desc).getSize() == 1
              ? new int[] {DUP2, POP}
              : new int[] {DUP2_X1, POP2, DUP_X2});
      requireOwn(reason);
    }
  }

  private void loadField(FieldInsnNode access) throws Uncopyable {
    Member field = copies.members().field(out.host(), access);
    if (LoopTrust.isConstant(field) && Members.isOpenToNestmates(out.host(), field)) {
      fields.awaitInitialization(field);
      access.accept(out.visitor());
      return;
    }
    Type type = Type.getType(field.descriptor());
    String cast = out.castFor(type);
    String ordering = field.has(ACC_VOLATILE) ? "Volatile" : "";
    out.push(fields.locate(field));
    load(type, field.label(), ordering, cast);
  }

  private void loadElement(AbstractInsnNode node, Frame before) throws Uncopyable {
    Type array = Type.getType(ArrayAccesses.arrayBeneath(1, before));
    Type element = ArrayAccesses.ELEMENTS[node.getOpcode() - IALOAD];
    String cast = out.castFor(Type.getType(array.getDescriptor().substring(1)));
    String name = operands.nameOfArray(node);
    load(
        element,
        name != null ? name : array.getClassName() + " in " + method + lineOf(node),
        "Element",
        cast);
  }

  private void load(Type type, String name, String variety, @Nullable String cast) {
    if (FieldAccesses.isReference(type)) {
      out.push(copies.siteFor(name));
      out.callBoot(Looped.class, "loadReference" + variety);
      out.cast(cast);
    } else {
      out.push(FieldAccesses.sizeOf(type), copies.siteFor(name));
      out.callBoot(Looped.class, "load" + variety);
      out.fromBits(type);
    }
  }

  private static String lineOf(AbstractInsnNode node) {
    for (AbstractInsnNode earlier = node; earlier != null; earlier = earlier.getPrevious()) {
      if (earlier instanceof LineNumberNode line) {
        return ", line " + line.line;
      }
    }
    return "";
  }

  /**
   * Between the load and the store, what {@link Looped#beginSum} returned stands for the loaded
   * value.
   */
  private void sum(Sum sum, AbstractInsnNode node) throws Uncopyable {
    Type type = sum.type();
    int size = FieldAccesses.sizeOf(type);
    int kind =
        size | (type.getSort() == Type.FLOAT || type.getSort() == Type.DOUBLE ? Looped.REAL : 0);
    Member field =
        sum.load() instanceof FieldInsnNode access
            ? copies.members().field(out.host(), access)
            : null;
    if (node == sum.load()) {
      if (field != null) {
        out.push(fields.locate(field));
      }
      out.push(size);
      out.callBoot(Looped.class, field != null ? "beginSum" : "beginElementSum");
      // Of the value's own width, so that the instructions of the addend find the stack as they
      // expect.
      out.op(type.getSize() == 1 ? L2I : NOP);
    } else if (node == sum.operation()) {
      out.op(sum.subtracts() ? type.getOpcode(INEG) : NOP);
      out.toBits(type);
      out.visitor().visitVarInsn(LSTORE, out.spareSlot());
      out.op(type.getSize() == 1 ? I2L : NOP);
    } else {
      long offset = field == null ? 0 : fields.locate(field);
      if (node.getOpcode() == PUTSTATIC) {
        out.op(DUP_X2, POP);
      }
      out.visitor().visitVarInsn(LLOAD, out.spareSlot());
      if (field != null) {
        out.push(offset);
      }
      out.push(kind);
      out.callBoot(Looped.class, field != null ? "endSum" : "endElementSum");
      out.returnIfFailed();
    }
  }

  private void allocate(AbstractInsnNode node) throws Uncopyable {
    int dimensions = node instanceof MultiANewArrayInsnNode matrix ? matrix.dims : 1;
    if (dimensions > 2) {
      throw new Uncopyable("makes an array of many dimensions");
    } else if (dimensions == 2) {
      out.op(DUP2);
      out.callBoot(Looped.class, "beforeMatrix");
    } else {
      out.op(DUP);
      out.push(
          node instanceof IntInsnNode primitive
              ? ELEMENT_BYTES[primitive.operand - T_BOOLEAN]
              : Long.BYTES);
      out.callBoot(Looped.class, "beforeArray");
    }
    out.returnIfFailed();
    node.accept(out.visitor());
    out.op(DUP);
    out.callBoot(
        dimensions == 2 ? Looped.class : Making.class, dimensions == 2 ? "madeMatrix" : "made");
  }
}
