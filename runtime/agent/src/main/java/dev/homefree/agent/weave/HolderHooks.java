package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Code;
import dev.homefree.agent.code.Flow;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.LockCalls;
import dev.homefree.agent.code.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Makes a method tell {@link Hooks} when it has entered a monitor, and when it is about to leave.
 *
 * <p>A call can overflow the stack where {@code monitorenter} cannot, so each hook has a handler of
 * its own and the method goes on as it would have. The handlers also keep the JIT willing: it will
 * not compile a method that might throw with a monitor held. A hook that is missed on leaving only
 * leaves the word odd.
 */
final class HolderHooks {
  private static final String HOOKS = Type.getInternalName(Hooks.class);

  private final ClassInfo host;
  private final MethodNode method;
  private final Types types;
  private final List<AbstractInsnNode> original;

  /** By a monitor's variable, the variable for its token. Empty if they cannot all be paired. */
  private final Map<Integer, Integer> tokens = new HashMap<>();

  private final Map<AbstractInsnNode, Integer> tokenOf = new HashMap<>();
  private final List<Integer> tokenSlots = new ArrayList<>();
  private final int ownToken;
  private final int firstTemporary;

  /** Reserves variables, so it must come before any other change to the method. */
  HolderHooks(ClassInfo host, MethodNode method, Types types) {
    this.host = host;
    this.method = method;
    this.types = types;
    this.original = List.of(method.instructions.toArray());
    ownToken = (method.access & ACC_SYNCHRONIZED) != 0 ? newToken() : -1;
    pairMonitors();
    firstTemporary = method.maxLocals;
  }

  private int newToken() {
    tokenSlots.add(method.maxLocals);
    return method.maxLocals++;
  }

  private void pairMonitors() {
    for (AbstractInsnNode node : original) {
      if (node.getOpcode() == MONITORENTER && Flow.monitorVariable(node) < 0) {
        return;
      }
    }
    for (AbstractInsnNode node : original) {
      int variable =
          node.getOpcode() == MONITORENTER || node.getOpcode() == MONITOREXIT
              ? Flow.monitorVariable(node)
              : -1;
      if (variable >= 0) {
        if (!tokens.containsKey(variable)) {
          tokens.put(variable, newToken());
        }
        tokenOf.put(node, tokens.get(variable));
      }
    }
  }

  int firstTemporary() {
    return firstTemporary;
  }

  /**
   * Adds the hooks.
   *
   * @param sites by {@code monitorenter}, those that are to notice contention
   * @param ownSite the same for a synchronized method's own monitor
   */
  void add(Map<AbstractInsnNode, WovenSite> sites, @Nullable WovenSite ownSite) {
    for (AbstractInsnNode node : original) {
      Integer token = tokenOf.get(node);
      if (node.getOpcode() == MONITORENTER && types.knows(node)) {
        hookEnter(node, token, sites.get(node));
      } else if (node.getOpcode() == MONITOREXIT && types.knows(node) && token != null) {
        hookExit(node, token);
      } else if (LockCalls.waits(node) && node instanceof MethodInsnNode call) {
        String descriptor = "(Ljava/lang/Object;" + call.desc.substring(1);
        method.instructions.set(node, new MethodInsnNode(INVOKESTATIC, HOOKS, "await", descriptor));
      }
    }
    if (ownToken >= 0) {
      hookOwnMonitor(ownSite);
    }
    clearTokens();
    for (int slot : tokenSlots) {
      Code.declareEverywhere(method, slot);
    }
  }

  private void hookEnter(
      AbstractInsnNode enter, @Nullable Integer token, @Nullable WovenSite site) {
    Code before = new Code(false);
    before.op(DUP);
    before.store(firstTemporary, Frame.OBJECT);
    method.instructions.insertBefore(enter, before.list());

    Code code = new Code(types.isMapped());
    Frame spilled = spill(code, types.after(enter));
    LabelNode done = new LabelNode();
    LabelNode start = code.mark();
    code.load(firstTemporary, Frame.OBJECT);
    entered(code, site);
    code.store(token != null ? token : firstTemporary, Frame.OBJECT);
    code.jump(GOTO, done);
    LabelNode missed = code.block(new LabelNode(), spilled.withStack(Frame.THROWABLE));
    code.field(PUTSTATIC, HOOKS, "era", "Ljava/lang/Object;");
    code.jump(GOTO, done);
    LabelNode forTheJit = code.block(new LabelNode(), spilled.withStack(Frame.THROWABLE));
    code.op(POP);
    code.block(done, spilled);
    unspill(code, types.after(enter));
    method.instructions.insert(enter, code.list());
    catchFirst(start, missed, missed);
    catchFirst(missed, forTheJit, forTheJit);
  }

  private static void entered(Code code, @Nullable WovenSite site) {
    if (site == null) {
      code.call(INVOKESTATIC, HOOKS, "entered", "(Ljava/lang/Object;)Ljava/lang/Object;");
    } else {
      code.push(site.id);
      code.call(INVOKESTATIC, HOOKS, "entered", "(Ljava/lang/Object;I)Ljava/lang/Object;");
    }
  }

  private void hookExit(AbstractInsnNode exit, int token) {
    Code code = new Code(types.isMapped());
    AbstractInsnNode load = exit.getPrevious();
    boolean loadedJustNow = load.getOpcode() == ALOAD;
    leave(code, types.before(exit).popping(loadedJustNow ? 1 : 0), token);
    method.instructions.insertBefore(loadedJustNow ? load : exit, code.list());
  }

  private void leave(Code code, Frame frame, int token) {
    Frame spilled = spill(code, frame);
    LabelNode done = new LabelNode();
    LabelNode start = code.mark();
    leaving(code, token);
    code.jump(GOTO, done);
    LabelNode missed = code.block(new LabelNode(), spilled.withStack(Frame.THROWABLE));
    code.op(POP);
    code.block(done, spilled);
    unspill(code, frame);
    catchFirst(start, missed, missed);
  }

  private void clearTokens() {
    Code head = new Code(false);
    for (int slot : tokenSlots) {
      if (slot != ownToken) {
        head.op(ACONST_NULL);
        head.store(slot, Frame.OBJECT);
      }
    }
    method.instructions.insert(head.list());
  }

  /** Hooks a synchronized method. An overflow on the way in is like one in calling it. */
  private void hookOwnMonitor(@Nullable WovenSite site) {
    Code head = new Code(false);
    head.startAtFirstLineOf(method);
    head.pushMonitorOf(host, method);
    entered(head, site);
    head.store(ownToken, Frame.OBJECT);
    LabelNode start = head.mark();
    method.instructions.insert(head.list());

    Code tail = new Code(types.isMapped());
    Frame throwing = Frame.EMPTY.withStack(Frame.THROWABLE);
    LabelNode thrown = tail.block(new LabelNode(), throwing);
    leave(tail, throwing, ownToken);
    tail.op(ATHROW);
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, thrown, thrown, null));
    hookReturns(tail);
    method.instructions.add(tail.list());
  }

  /** They share a handler that returns too, so what else is on their stacks does not matter. */
  private void hookReturns(Code tail) {
    Type result = Type.getReturnType(method.desc);
    Object type = Frame.typeOf(result);
    Frame frame = result.getSize() == 0 ? Frame.EMPTY : Frame.EMPTY.withStack(type);
    LabelNode missed = null;
    for (AbstractInsnNode node : original) {
      if (Flow.returns(node)) {
        Code code = new Code(false);
        Frame spilled = spill(code, frame);
        if (missed == null) {
          missed = tail.block(new LabelNode(), spilled.withStack(Frame.THROWABLE));
          unspill(tail, frame);
          tail.op(result.getOpcode(IRETURN));
        }
        LabelNode start = code.mark();
        leaving(code, ownToken);
        catchFirst(start, code.mark(), missed);
        unspill(code, frame);
        method.instructions.insertBefore(node, code.list());
      }
    }
  }

  private static void leaving(Code code, int token) {
    code.load(token, Frame.OBJECT);
    code.call(INVOKESTATIC, HOOKS, "leaving", "(Ljava/lang/Object;)V");
  }

  /** Empties the stack into variables, since a handler would lose it. */
  private Frame spill(Code code, Frame frame) {
    Frame spilled = frame.withStack();
    for (int i = frame.stack().size() - 1; i >= 0; i--) {
      code.store(spillSlot(i), frame.stack().get(i));
      spilled = spilled.withLocal(spillSlot(i), frame.stack().get(i));
    }
    method.maxLocals = Math.max(method.maxLocals, spillSlot(frame.stack().size()));
    return spilled;
  }

  private void unspill(Code code, Frame frame) {
    for (int i = 0; i < frame.stack().size(); i++) {
      code.load(spillSlot(i), frame.stack().get(i));
    }
  }

  private int spillSlot(int depth) {
    return firstTemporary + 1 + 2 * depth;
  }

  private void catchFirst(LabelNode start, LabelNode end, LabelNode handler) {
    method.tryCatchBlocks.add(0, new TryCatchBlockNode(start, end, handler, null));
  }
}
