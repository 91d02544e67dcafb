package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import dev.homefree.agent.boot.Attempt;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Works out the sections of one method, before any code is added to it. */
public final class SectionFinder {
  private static final int MOST_INPUTS = 24;

  private final MethodNode method;
  private final Types types;
  private @Nullable Liveness liveness;

  /** How many monitors and locks a path has taken. */
  private record Depth(AbstractInsnNode node, int monitors, int locks) {}

  public SectionFinder(MethodNode method, Types types) {
    this.method = method;
    this.types = types;
  }

  /** Returns null if no path leaves the section in a way that a copy can stand in for. */
  public @Nullable Section startingAt(AbstractInsnNode start, Opening opening) {
    Frame entry = types.before(start);
    int operandCount =
        start instanceof MethodInsnNode call
            ? Type.getArgumentCount(call.desc) + (call.getOpcode() == INVOKESTATIC ? 0 : 1)
            : 1;
    int beneath = entry.stack().size() - operandCount;
    List<Object> operands = entry.stack().subList(beneath, entry.stack().size());
    if (opening == Opening.CALL) {
      List<Section.Value> results = resultsOnStack(start, beneath, new Carriers());
      return results == null
          ? null
          : new Section(
              opening,
              start,
              operands,
              List.of(),
              Set.of(),
              List.of(new Section.Exit(start, results)));
    }
    return beneath == 0 ? spanning(start, opening, operands) : null;
  }

  private @Nullable Section spanning(
      AbstractInsnNode start, Opening opening, List<Object> operands) {
    Set<AbstractInsnNode> body = new HashSet<>();
    Set<AbstractInsnNode> ends = new HashSet<>();
    explore(start, opening, body, ends);
    BitSet used = new BitSet();
    BitSet written = new BitSet();
    for (AbstractInsnNode node : body) {
      if (Liveness.written(node) >= 0) {
        written.set(Liveness.written(node));
      } else if (Liveness.read(node) >= 0) {
        used.set(Liveness.read(node));
      }
    }
    List<Section.Exit> exits = new ArrayList<>();
    // Only forwards: the JIT takes a backward jump for a loop.
    for (AbstractInsnNode node = start; node != null && !ends.isEmpty(); node = node.getNext()) {
      List<Section.Value> results = ends.contains(node) ? results(start, node, written) : null;
      if (results != null) {
        exits.add(new Section.Exit(node, results));
        ends.remove(node);
      }
    }
    body.removeAll(ends);
    if (exits.isEmpty()) {
      return null;
    }
    used.or(written);
    used.and(liveness().after(start));
    List<Section.Value> inputs = new ArrayList<>();
    for (int slot = used.nextSetBit(0); slot >= 0; slot = used.nextSetBit(slot + 1)) {
      Object type = types.before(start).local(slot);
      if (Frame.isUninitialized(type) || Opcodes.TOP.equals(type) || inputs.size() == MOST_INPUTS) {
        return null;
      }
      inputs.add(new Section.Value(slot, type, Section.Value.NOT_CARRIED));
    }
    return new Section(opening, start, operands, inputs, body, exits);
  }

  /**
   * Follows every path until it has released what it took. Counting calls is only a guess, which
   * the attempt checks as it commits; counting monitors is exact, as the JIT requires.
   */
  private void explore(
      AbstractInsnNode start,
      Opening opening,
      Set<AbstractInsnNode> body,
      Set<AbstractInsnNode> ends) {
    boolean onMonitor = opening == Opening.MONITOR;
    MethodInsnNode undoing = opening == Opening.HELPER ? undoingCall(start) : null;
    Deque<Depth> pending = new ArrayDeque<>();
    pending.add(new Depth(start.getNext(), onMonitor ? 1 : 0, onMonitor ? 0 : 1));
    while (!pending.isEmpty()) {
      Depth at = pending.remove();
      AbstractInsnNode node = at.node();
      int opcode = node.getOpcode();
      int monitors = at.monitors() + (opcode == MONITORENTER ? 1 : opcode == MONITOREXIT ? -1 : 0);
      int locks = at.locks();
      if (!onMonitor) {
        locks += LockCalls.acquires(node) || isSameCall(node, start) ? 1 : 0;
        locks -= LockCalls.releases(node) || isSameCall(node, undoing) ? 1 : 0;
      }
      boolean ending = monitors == 0 && locks == 0;
      if (node == start
          || monitors < 0
          || locks < 0
          || Flow.returns(node)
          || opcode == ATHROW
          || LockCalls.needsTheRealLock(node)
          || (ending && onMonitor && Flow.monitorVariable(node) != Flow.monitorVariable(start))
          || !body.add(node)) {
        continue;
      }
      if (ending) {
        ends.add(node);
        continue;
      }
      for (AbstractInsnNode successor : Flow.successors(node)) {
        if (!isFailedTry(node, successor)) {
          pending.add(new Depth(successor, monitors, locks));
        }
      }
    }
  }

  /** An elided {@code tryLock} always succeeds. */
  private static boolean isFailedTry(AbstractInsnNode node, AbstractInsnNode successor) {
    return node instanceof JumpInsnNode jump
        && Flow.previous(node) instanceof MethodInsnNode call
        && call.name.equals("tryLock")
        && jump.getOpcode() == (successor == jump.label ? IFEQ : IFNE);
  }

  /** Returns the last call in the finally block that follows a helper's call. */
  private @Nullable MethodInsnNode undoingCall(AbstractInsnNode start) {
    for (AbstractInsnNode node = start.getNext(); node != null; node = node.getNext()) {
      for (TryCatchBlockNode block : method.tryCatchBlocks) {
        if (block.start == node && (block.type == null || block.type.equals(Frame.THROWABLE))) {
          return lastCallIn(block.handler);
        }
      }
    }
    return null;
  }

  private static @Nullable MethodInsnNode lastCallIn(LabelNode handler) {
    MethodInsnNode last = null;
    for (AbstractInsnNode node = handler;
        node != null && Flow.fallsThrough(node);
        node = node.getNext()) {
      last = node instanceof MethodInsnNode call ? call : last;
    }
    return last;
  }

  private static boolean isSameCall(AbstractInsnNode one, @Nullable AbstractInsnNode other) {
    return one instanceof MethodInsnNode first
        && other instanceof MethodInsnNode second
        && first.name.equals(second.name)
        && first.desc.equals(second.desc);
  }

  private @Nullable List<Section.Value> results(
      AbstractInsnNode start, AbstractInsnNode last, BitSet written) {
    Carriers carriers = new Carriers();
    List<Section.Value> results = resultsOnStack(last, 0, carriers);
    BitSet live = liveness().after(last);
    for (int slot = written.nextSetBit(0);
        slot >= 0 && results != null;
        slot = written.nextSetBit(slot + 1)) {
      Object type = types.after(last).local(slot);
      if (Opcodes.TOP.equals(type)
          || (!live.get(slot) && type.equals(types.before(start).local(slot)))) {
        continue;
      }
      if (Frame.UNKNOWN.equals(type) && live.get(slot)) {
        type = declaredType(slot, last);
      }
      String carrier = live.get(slot) ? carriers.next(type) : Section.Value.NOT_CARRIED;
      if (carrier == null || upsetsAHandler(start, last, slot, type)) {
        return null;
      }
      results.add(new Section.Value(slot, type, carrier));
    }
    return results;
  }

  private @Nullable List<Section.Value> resultsOnStack(
      AbstractInsnNode last, int beneath, Carriers carriers) {
    List<Object> stack = types.after(last).stack();
    List<Section.Value> results = new ArrayList<>();
    for (Object found : stack.subList(beneath, stack.size())) {
      Object type = Frame.UNKNOWN.equals(found) && stack.size() == 1 ? returnedType(last) : found;
      String carrier = carriers.next(type);
      if (carrier == null) {
        return null;
      }
      results.add(new Section.Value(Section.Value.ON_STACK, type, carrier));
    }
    return results;
  }

  private Object returnedType(AbstractInsnNode last) {
    AbstractInsnNode next = Flow.next(last);
    return next != null && next.getOpcode() == ARETURN
        ? Frame.typeOf(Type.getReturnType(method.desc))
        : Frame.UNKNOWN;
  }

  private Object declaredType(int slot, AbstractInsnNode last) {
    AbstractInsnNode next = Flow.next(last);
    if (next != null && Liveness.read(next) == slot && !Frame.UNKNOWN.equals(returnedType(next))) {
      return returnedType(next);
    }
    InsnList code = method.instructions;
    for (LocalVariableNode variable :
        method.localVariables == null ? List.<LocalVariableNode>of() : method.localVariables) {
      if (variable.index == slot
          && code.indexOf(variable.start) <= code.indexOf(last)
          && code.indexOf(last) < code.indexOf(variable.end)) {
        return Frame.typeOf(Type.getType(variable.desc));
      }
    }
    return Frame.UNKNOWN;
  }

  /** Results are stored where the section starts, under the eyes of the handlers there. */
  private boolean upsetsAHandler(
      AbstractInsnNode start, AbstractInsnNode last, int slot, Object type) {
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (Flow.covers(method, block, start) && !Flow.covers(method, block, last)) {
        Object expected = expectedBy(block.handler, start, slot);
        if (!Opcodes.TOP.equals(expected) && !expected.equals(type)) {
          return true;
        }
      }
    }
    return false;
  }

  private Object expectedBy(LabelNode handler, AbstractInsnNode start, int slot) {
    for (AbstractInsnNode node = handler; node.getOpcode() < 0; node = node.getNext()) {
      if (node instanceof FrameNode frame) {
        return Frame.of(frame).local(slot);
      }
    }
    return liveness().after(handler).get(slot) ? types.before(start).local(slot) : Opcodes.TOP;
  }

  private Liveness liveness() {
    if (liveness == null) {
      liveness = new Liveness(method);
    }
    return liveness;
  }

  /** Hands out the attempt's fields for one exit's results. */
  private static final class Carriers {
    private int bits;
    private int reals;
    private int references;

    /** Returns null if the value cannot be carried. */
    @Nullable String next(Object type) {
      if (Opcodes.NULL.equals(type)) {
        return Section.Value.NOT_CARRIED;
      } else if (Opcodes.INTEGER.equals(type) || Opcodes.LONG.equals(type)) {
        return bits < Attempt.RESULTS ? "bits" + bits++ : null;
      } else if (Opcodes.FLOAT.equals(type) || Opcodes.DOUBLE.equals(type)) {
        return reals < Attempt.RESULTS ? "real" + reals++ : null;
      }
      boolean named = type instanceof String && !Frame.UNKNOWN.equals(type);
      return named && references < Attempt.RESULTS ? "ref" + references++ : null;
    }
  }
}
