package dev.homefree.agent.copy;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.homefree.agent.boot.Locking;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.FreshArrays;
import dev.homefree.agent.code.Loops;
import dev.homefree.agent.code.TypeInference;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Emits the speculative form of a method's instructions, without its handlers.
 *
 * <p>The JVM is memory-safe, so a stale load is harmless until it decides something that cannot be
 * taken back or never ends. Polls therefore go only before allocations of a size that was computed,
 * and into every 64th turn of a loop or call that might recurse.
 */
final class Translator {
  private static final int TURNS_BETWEEN_POLLS = 64;

  private final Emitter out;
  private final Map<AbstractInsnNode, Frame> frames;
  private final Loops loops;
  private final Calls calls;
  private final FieldAccesses fields;
  private final ArrayAccesses arrays;
  private final Set<AbstractInsnNode> onFreshArrays;
  private final @Nullable LoopAccesses looped;
  private final int turnsSlot;

  /** The source is left without its handlers. The variable after the attempt's is taken too. */
  Translator(Emitter out, MethodNode source, Predicate<AbstractInsnNode> isCopied, Copies copies)
      throws AnalyzerException {
    this.out = out;
    this.loops = new Loops(source);
    this.calls = new Calls(out, copies);
    this.arrays = new ArrayAccesses(out, copies, source.name);
    this.onFreshArrays = FreshArrays.usesIn(Classes.nameOf(out.host()), source, isCopied);
    this.fields = new FieldAccesses(out, copies, calls, source.name.equals("<init>"));
    this.looped =
        copies.isLooped() ? new LoopAccesses(out, copies, fields, source, onFreshArrays) : null;
    this.turnsSlot = out.attemptSlot() + 1;
    Class<?> host = out.host();
    frames =
        new TypeInference() {
          @Override
          protected Type common(Type one, Type other) {
            return Type.getObjectType(
                Classes.commonSuperclass(host, one.getInternalName(), other.getInternalName()));
          }
        }.frames(Classes.nameOf(host), source);
    out.op(ICONST_0);
    out.visitor().visitVarInsn(ISTORE, turnsSlot);
    if (looped != null && !loops.isEmpty()) {
      // Short loops that call each other can take as long as an endless one.
      out.loadAttempt();
      out.visitor().visitMethodInsn(INVOKEVIRTUAL, Emitter.ATTEMPT, "step", "()Z", false);
      out.op(POP);
      out.returnIfFailed();
    }
  }

  Frame before(AbstractInsnNode node) {
    return requireNonNull(frames.get(node));
  }

  boolean reaches(AbstractInsnNode node) {
    return frames.containsKey(node);
  }

  /** Emits the node, and perhaps some that follow it. Returns the last. */
  AbstractInsnNode emit(AbstractInsnNode node) {
    try {
      AbstractInsnNode addition = fields.addition(node);
      if (addition != null) {
        return addition;
      }
      translate(node);
    } catch (Uncopyable refusal) {
      out.refuse(refusal.reason());
    }
    return node;
  }

  private void translate(AbstractInsnNode node) throws Uncopyable {
    int opcode = node.getOpcode();
    if (opcode != NEW) {
      loadNamedClass(node);
    }
    if (looped != null && !onFreshArrays.contains(node) && looped.emit(node, before(node))) {
      return;
    }
    if (node instanceof FieldInsnNode field) {
      fields.field(field, loops.contain(node));
    } else if (node instanceof MethodInsnNode call) {
      calls.invoke(call);
    } else if (node instanceof InvokeDynamicInsnNode site) {
      calls.dynamic(site);
    } else if (opcode == NEW) {
      calls.allocate((TypeInsnNode) node);
    } else if (onFreshArrays.contains(node)) {
      out.op(opcode);
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      arrays.load(opcode, before(node));
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      arrays.store(opcode, before(node));
    } else if (opcode == MONITORENTER || opcode == MONITOREXIT) {
      out.callBoot(Locking.class, opcode == MONITORENTER ? "enter" : "exit");
      out.returnIfFailed();
    } else if (opcode == ATHROW) {
      throw new Uncopyable("throws an exception");
    } else if (opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY) {
      calls.allocateArray(node);
    } else if (opcode >= 0 || node instanceof LabelNode) {
      pollIfBackward(node);
      node.accept(out.visitor());
    }
  }

  /** Loads now what the instruction would load, so that no loader runs beneath an attempt. */
  private void loadNamedClass(AbstractInsnNode node) throws Uncopyable {
    if (node instanceof TypeInsnNode named) {
      Classes.name(out.host(), named.desc);
    } else if (node instanceof MultiANewArrayInsnNode named) {
      Classes.name(out.host(), named.desc);
    } else if (node instanceof LdcInsnNode constant) {
      if (constant.cst instanceof Type type && type.getSort() != Type.METHOD) {
        Classes.name(out.host(), type.getInternalName());
      } else if (!(constant.cst instanceof Number || constant.cst instanceof String)) {
        throw new Uncopyable("loads a dynamic constant");
      }
    }
  }

  private void pollIfBackward(AbstractInsnNode node) {
    if (!(looped != null ? loops.mayGoOnTooLong(node) : loops.mayGoOnForEver(node))) {
      return;
    }
    Label notYet = new Label();
    out.visitor().visitIincInsn(turnsSlot, 1);
    out.visitor().visitVarInsn(ILOAD, turnsSlot);
    out.visitor().visitIntInsn(BIPUSH, TURNS_BETWEEN_POLLS - 1);
    out.op(IAND);
    out.visitor().visitJumpInsn(IFNE, notYet);
    out.tellAttempt("pollOutOfLine");
    out.returnIfFailed();
    out.visitor().visitLabel(notYet);
  }
}
