package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.code.Code;
import dev.homefree.agent.code.Flow;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.Opening;
import dev.homefree.agent.code.Section;
import dev.homefree.agent.code.Types;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The code before a section that runs its copy instead, when the lock is hot:
 *
 * <pre>{@code
 * attempt = Hooks.before...(lock, site);
 * if (attempt != null) {
 *   result = attempt.entry().invokeExact(operands..., inputs..., attempt);
 *   if (attempt.exit == k) { variables = the attempt's results; goto just after exit k; }
 * }
 * the original section
 * }</pre>
 */
final class Branch {
  private static final String HOOKS = Type.getInternalName(Hooks.class);
  private static final String ATTEMPT = Type.getInternalName(Attempt.class);

  private final MethodNode method;
  private final Types types;
  private final Section section;
  private final WovenSite site;
  private final Code code;

  private final int attemptSlot;
  private final int resultSlot;
  private final int[] operandSlots;

  /** One if the first operand stays on the stack, so that a null there is reported as it was. */
  private final int kept;

  Branch(MethodNode method, Types types, Section section, WovenSite site, int firstTemporary) {
    this.method = method;
    this.types = types;
    this.section = section;
    this.site = site;
    this.code = new Code(types.isMapped());
    attemptSlot = firstTemporary;
    resultSlot = firstTemporary + 1;
    operandSlots = new int[section.operands().size()];
    int next = firstTemporary + 2;
    for (int i = 0; i < operandSlots.length; i++) {
      operandSlots[i] = next;
      next += Frame.sortOf(section.operands().get(i)).getSize();
    }
    method.maxLocals = Math.max(method.maxLocals, next);
    kept = section.start().getOpcode() == INVOKESTATIC ? 0 : 1;
  }

  /** Adds only the call that notices contention, before a {@code lock()} with no arguments. */
  static void addListener(MethodNode method, AbstractInsnNode call, int site) {
    Code code = new Code(false);
    code.op(DUP);
    code.push(site);
    code.call(INVOKESTATIC, HOOKS, "beforeLock", "(Ljava/lang/Object;I)L" + ATTEMPT + ";");
    code.op(POP);
    method.instructions.insertBefore(call, code.list());
  }

  /**
   * Adds the branch.
   *
   * @param guarded whether the original could not have thrown here, nor seen a null
   */
  void add(boolean guarded) {
    int monitor = section.opening() == Opening.MONITOR ? Flow.monitorVariable(section.start()) : -1;
    if (guarded) {
      throwIfNull();
    }
    Frame waiting = saveOperands();
    LabelNode original = new LabelNode();
    LabelNode start = code.mark();
    prepare();
    code.jump(IFNULL, original);
    invoke();
    LabelNode end = code.mark();
    Frame returned = waiting.withLocal(attemptSlot, ATTEMPT).withLocal(resultSlot, Frame.OBJECT);
    List<Section.Exit> exits = section.exits();
    for (int k = 0; k < exits.size(); k++) {
      LabelNode otherwise = k == exits.size() - 1 ? original : new LabelNode();
      code.load(attemptSlot, ATTEMPT);
      code.field(GETFIELD, ATTEMPT, "exit", "I");
      code.push(k);
      code.jump(IF_ICMPNE, otherwise);
      leaveBy(exits.get(k));
      if (otherwise != original) {
        code.block(otherwise, returned);
      }
    }
    if (guarded) {
      LabelNode overflowed = code.block(new LabelNode(), waiting.withStack(Frame.THROWABLE));
      code.op(POP);
      code.load(operandSlots[0], Frame.OBJECT);
      method.tryCatchBlocks.add(0, new TryCatchBlockNode(start, end, overflowed, null));
    }
    code.block(original, waiting);
    for (int i = kept; i < operandSlots.length; i++) {
      code.load(operandSlots[i], section.operands().get(i));
    }
    if (monitor >= 0) {
      // The JIT pairs an exit with its entry only if the variable is set in the entry's own block.
      code.op(DUP);
      code.store(monitor, Frame.OBJECT);
    }
    method.instructions.insertBefore(section.start(), code.list());
  }

  /** A {@code monitorenter} of its own, so that the exception still says what was null. */
  private void throwIfNull() {
    LabelNode present = new LabelNode();
    code.op(DUP);
    code.jump(IFNONNULL, present);
    code.op(DUP, MONITORENTER, MONITOREXIT, ACONST_NULL, ATHROW);
    code.block(present, types.before(section.start()));
  }

  private Frame saveOperands() {
    Frame frame = types.before(section.start()).popping(operandSlots.length - kept);
    for (int i = operandSlots.length - 1; i >= 0; i--) {
      if (i < kept) {
        code.op(DUP);
      }
      code.store(operandSlots[i], section.operands().get(i));
      frame = frame.withLocal(operandSlots[i], section.operands().get(i));
    }
    return frame;
  }

  private void prepare() {
    if (section.opening() == Opening.HELPER) {
      code.push(site.id);
      code.call(INVOKESTATIC, HOOKS, "beforeHelper", "(I)L" + ATTEMPT + ";");
    } else {
      code.load(operandSlots[0], Frame.OBJECT);
      code.push(site.id);
      String hook = section.opening() == Opening.LOCK ? "beforeLock" : "beforeMonitor";
      code.call(INVOKESTATIC, HOOKS, hook, "(Ljava/lang/Object;I)L" + ATTEMPT + ";");
    }
    code.op(DUP);
    code.store(attemptSlot, ATTEMPT);
  }

  private void invoke() {
    if (site.hasDoor()) {
      code.push(site.id);
      code.call(INVOKESTATIC, HOOKS, "entry", "(I)Ljava/lang/invoke/MethodHandle;");
    } else {
      code.load(attemptSlot, ATTEMPT);
      code.call(INVOKEVIRTUAL, ATTEMPT, "entry", "()Ljava/lang/invoke/MethodHandle;");
    }
    for (int i = 0; i < operandSlots.length; i++) {
      code.load(operandSlots[i], section.operands().get(i));
    }
    for (Section.Value input : section.inputs()) {
      code.load(input.slot(), input.type());
    }
    code.load(attemptSlot, ATTEMPT);
    code.call(INVOKEVIRTUAL, "java/lang/invoke/MethodHandle", "invokeExact", section.descriptor());
    code.store(resultSlot, Frame.OBJECT);
  }

  /** Makes no call: the section has happened, so nothing may overflow the stack now. */
  private void leaveBy(Section.Exit exit) {
    if (kept == 1) {
      code.op(POP);
    }
    for (Section.Value result : exit.results()) {
      fetch(result);
      if (result.slot() != Section.Value.ON_STACK) {
        code.store(result.slot(), result.type());
      }
    }
    Code landing = new Code(types.isMapped());
    code.jump(GOTO, landing.block(new LabelNode(), types.after(exit.last())));
    method.instructions.insert(endOfRanges(exit.last()), landing.list());
  }

  /**
   * Moves the ends of the handlers' ranges that stop at {@code last} to a label right after it, so
   * that a landing, which may come to hold a {@code nop}, is not taken to hold the lock.
   */
  private LabelNode endOfRanges(AbstractInsnNode last) {
    LabelNode end = new LabelNode();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (Flow.previous(block.end) == last) {
        block.end = end;
      }
    }
    method.instructions.insert(last, end);
    return end;
  }

  private void fetch(Section.Value result) {
    Object type = result.type();
    if (result.carrier().equals(Section.Value.NOT_CARRIED)) {
      code.pushDefault(type);
      return;
    }
    if (result.carrier().equals(Section.Value.RETURNED)) {
      code.load(resultSlot, Frame.OBJECT);
    } else {
      code.load(attemptSlot, ATTEMPT);
      code.field(GETFIELD, ATTEMPT, result.carrier(), result.carrierDescriptor());
      if (type instanceof String) {
        code.load(attemptSlot, ATTEMPT);
        code.op(ACONST_NULL);
        code.field(PUTFIELD, ATTEMPT, result.carrier(), result.carrierDescriptor());
      }
    }
    if (Opcodes.INTEGER.equals(type)) {
      code.op(L2I);
    } else if (Opcodes.FLOAT.equals(type)) {
      code.op(D2F);
    } else if (type instanceof String name && !name.equals(Frame.OBJECT)) {
      code.list().add(new TypeInsnNode(CHECKCAST, name));
    }
  }
}
