package dev.homefree.agent.weave;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.homefree.agent.code.Emitter;
import dev.homefree.agent.code.Flavour;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.Instrumenter;
import dev.homefree.agent.code.LockCalls;
import dev.homefree.agent.code.Unsupported;
import dev.homefree.agent.report.Site;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Gives one {@code lock()} call a speculative form of the code from there to the next {@code
 * unlock()}.
 *
 * <pre>
 *           if (canElide(lock)) goto save
 *           lock.lock()
 *   held:   ...the program's own section and unlock()...
 *   after:  ...the rest of the method...
 *
 *   save:   copy the locals aside
 *   retry:  attempt = begin(lock); if (attempt == null) goto held
 *           ...the speculative form...
 *           if (!attempt.finish(lock)) lock.unlock()
 *           goto after
 *   catch:  if (attempt.caught(thrown)) { restore the locals; goto retry }
 *           throw it on to the program's own handler
 * </pre>
 *
 * <p>Nothing depends on proving that the two calls name one lock: {@code finish} compares them.
 */
final class SectionWeaver {
  private static final String SECTIONS = "dev/homefree/agent/link/Sections";
  private static final String THROWABLE = "java/lang/Throwable";

  private final ClassNode type;
  private final MethodNode method;
  private final Original original;
  private final AbstractInsnNode lockCall;
  private final Site site;
  private final Frame entry;
  private final int lockSlot;
  private final int firstSavedSlot;
  private final List<Object> extraLocals = new ArrayList<>();

  /**
   * The new code and handlers, apart from the method until it is certain that they are complete.
   */
  private final MethodNode added;

  private final Emitter out;
  private final WovenHost host;
  private final Instrumenter instrumenter;
  private final Map<AbstractInsnNode, LabelNode> landings = new LinkedHashMap<>();

  /** A method as it was before any of its sections was woven. */
  private record Original(
      List<AbstractInsnNode> nodes,
      List<TryCatchBlockNode> handlers,
      Map<AbstractInsnNode, Frame> frames,
      int maxLocals) {}

  private SectionWeaver(
      ClassNode type, MethodNode method, Original original, AbstractInsnNode lockCall, Site site)
      throws Unsupported {
    this.type = type;
    this.method = method;
    this.original = original;
    this.lockCall = lockCall;
    this.site = site;
    this.entry = frameAfter(original, lockCall);
    if (!entry.stack().isEmpty()) {
      throw new Unsupported("takes the lock in the middle of an expression");
    }
    lockSlot = original.maxLocals() + 1;
    firstSavedSlot = lockSlot + 1;
    extraLocals.add(Emitter.SPECULATION);
    extraLocals.add(Emitter.OBJECT.getInternalName());
    extraLocals.addAll(entry.locals());
    added = new MethodNode(method.access, method.name, method.desc, null, null);
    out = new Emitter(type.name, added, original.maxLocals());
    host = new WovenHost(type);
    instrumenter =
        new Instrumenter(out, host, Flavour.EITHER, type.name, original.maxLocals(), extraLocals);
  }

  /** Weaves what it can of the method's sections, reports the rest, and returns the woven ones. */
  static List<Site> weaveAll(ClassNode type, MethodNode method) {
    List<AbstractInsnNode> nodes = List.of(method.instructions.toArray());
    Map<AbstractInsnNode, Site> sites = new LinkedHashMap<>();
    boolean usesMonitor = false;
    for (AbstractInsnNode node : nodes) {
      usesMonitor |= node.getOpcode() == MONITORENTER;
      if (LockCalls.isLock(node)) {
        sites.put(node, Site.register(ClassWeaver.locate(type, method, node)));
      }
    }
    if (sites.isEmpty()) {
      return List.of();
    }
    Original original =
        new Original(
            nodes,
            List.copyOf(method.tryCatchBlocks),
            Frame.beforeEach(type.name, method),
            method.maxLocals);
    List<SectionWeaver> prepared = new ArrayList<>();
    for (Map.Entry<AbstractInsnNode, Site> section : sites.entrySet()) {
      try {
        if (usesMonitor) {
          // The added paths would keep the JIT from pairing its enters and exits, and so compiling
          // it.
          throw new Unsupported("shares its method with a synchronized block");
        }
        SectionWeaver weaver =
            new SectionWeaver(type, method, original, section.getKey(), section.getValue());
        weaver.generate();
        prepared.add(weaver);
      } catch (Unsupported e) {
        section.getValue().refuse(requireNonNull(e.getMessage()));
      }
    }
    List<Site> woven = new ArrayList<>();
    for (SectionWeaver weaver : prepared) {
      weaver.install();
      woven.add(weaver.site);
    }
    return woven;
  }

  private static Frame frameAfter(Original original, AbstractInsnNode call) throws Unsupported {
    Frame frame = original.frames().get(call.getNext());
    if (frame == null || frame.hasUninitialized()) {
      throw new Unsupported("runs before an object is constructed, or never");
    }
    return frame;
  }

  /** Returns the nodes that can be reached from the lock call without passing an unlock. */
  private Set<AbstractInsnNode> findRegion() throws Unsupported {
    Set<AbstractInsnNode> region = new HashSet<>();
    Deque<AbstractInsnNode> pending = new ArrayDeque<>(List.of(lockCall.getNext()));
    boolean unlocks = false;
    while (!pending.isEmpty()) {
      AbstractInsnNode node = pending.pop();
      int opcode = node.getOpcode();
      if (opcode >= IRETURN && opcode <= RETURN) {
        throw new Unsupported("returns without unlocking");
      }
      if (!region.add(node)) {
        continue;
      }
      pending.addAll(Instrumenter.targets(node));
      boolean isUnlock = LockCalls.isUnlock(node);
      unlocks |= isUnlock;
      boolean isSwitch =
          node instanceof TableSwitchInsnNode || node instanceof LookupSwitchInsnNode;
      if (!isUnlock && !isSwitch && opcode != GOTO && opcode != ATHROW) {
        pending.add(node.getNext());
      }
    }
    if (!unlocks) {
      throw new Unsupported("never reaches an unlock() but by throwing");
    }
    return region;
  }

  private void generate() throws Unsupported {
    Set<AbstractInsnNode> region = findRegion();
    Label retry = new Label();
    Label bodyStart = new Label();
    Label body = new Label();
    Label bodyEnd = new Label();
    emitEntry(retry, body);
    out.visitor().visitLabel(bodyStart);
    emitBody(region, body);
    out.visitor().visitLabel(bodyEnd);
    emitHandlers(region, bodyStart, bodyEnd, retry);
    site.needsTypes(host.types());
  }

  private void emitEntry(Label retry, Label body) {
    MethodVisitor code = out.visitor();
    out.block(new Label(), entry.withStack(Emitter.OBJECT.getInternalName()));
    emitLine(lockCall);
    code.visitVarInsn(ASTORE, lockSlot);
    moveLocals(0, firstSavedSlot);
    out.op(ACONST_NULL);
    code.visitVarInsn(ASTORE, original.maxLocals());
    out.block(retry, entry.plusLocals(original.maxLocals(), extraLocals));
    code.visitVarInsn(ALOAD, lockSlot);
    code.visitLdcInsn(site.id());
    out.loadSpeculation();
    code.visitMethodInsn(
        INVOKESTATIC,
        SECTIONS,
        "begin",
        Type.getMethodDescriptor(
            Emitter.SPECULATION_TYPE,
            Type.getType(Lock.class),
            Type.INT_TYPE,
            Emitter.SPECULATION_TYPE),
        false);
    out.op(DUP);
    code.visitVarInsn(ASTORE, original.maxLocals());
    code.visitJumpInsn(IFNULL, landingAfter(lockCall));
    code.visitJumpInsn(GOTO, body);
  }

  private void emitBody(Set<AbstractInsnNode> region, Label body) throws Unsupported {
    boolean inRegion = false;
    for (AbstractInsnNode node : original.nodes()) {
      if (node == lockCall.getNext()) {
        out.block(body, instrumenter.translate(entry));
        inRegion = false;
      }
      if (region.contains(node) && !inRegion) {
        emitLine(node);
      }
      inRegion = region.contains(node);
      if (inRegion && LockCalls.isUnlock(node)) {
        emitExit(node);
      } else if (inRegion || node instanceof LabelNode) {
        // Every label, since a handler's range may start or end outside the region.
        instrumenter.emit(node);
      }
    }
  }

  private void emitExit(AbstractInsnNode unlock) throws Unsupported {
    frameAfter(original, unlock);
    out.op(DUP);
    out.pass("finish", "(Ljava/lang/Object;)Z");
    out.either(() -> out.op(POP), () -> unlock.accept(out.visitor()));
    out.visitor().visitJumpInsn(GOTO, landingAfter(unlock));
  }

  private void emitHandlers(
      Set<AbstractInsnNode> region, Label bodyStart, Label bodyEnd, Label retry)
      throws Unsupported {
    Label restore = new Label();
    for (TryCatchBlockNode handler : original.handlers()) {
      if (covers(handler, region)) {
        Label stub = new Label();
        added.visitTryCatchBlock(
            instrumenter.label(handler.start), instrumenter.label(handler.end), stub, handler.type);
        emitStub(stub, instrumenter.translate(Frame.at(handler.handler)), restore, handler.handler);
      }
    }
    Frame bare = instrumenter.translate(new Frame(List.of(), List.of(THROWABLE)));
    Label uncaught = new Label();
    added.visitTryCatchBlock(bodyStart, bodyEnd, uncaught, null);
    emitStub(uncaught, bare, restore, null);

    out.block(restore, bare);
    out.op(POP);
    moveLocals(firstSavedSlot, 0);
    out.visitor().visitJumpInsn(GOTO, retry);
  }

  /** Throws again rather than jumping: C1 gives up on a handler that is also a jump's target. */
  private void emitStub(Label stub, Frame frame, Label restore, @Nullable LabelNode programsHandler)
      throws Unsupported {
    Label rethrow = new Label();
    Label end = new Label();
    out.block(stub, frame);
    out.op(DUP);
    out.pass("caught", "(Ljava/lang/Throwable;)Z");
    out.visitor().visitJumpInsn(IFNE, restore);
    out.visitor().visitLabel(rethrow);
    out.op(ATHROW);
    out.visitor().visitLabel(end);
    if (programsHandler != null) {
      String caught = (String) frame.peek(0);
      added.visitTryCatchBlock(rethrow, end, Emitter.labelOf(programsHandler), caught);
    }
  }

  private static boolean covers(TryCatchBlockNode handler, Set<AbstractInsnNode> region) {
    for (AbstractInsnNode node = handler.start; node != handler.end; node = node.getNext()) {
      if (node.getOpcode() >= 0 && region.contains(node)) {
        return true;
      }
    }
    return false;
  }

  private void emitLine(AbstractInsnNode at) {
    int line = ClassWeaver.lineOf(at);
    if (line > 0) {
      Label here = new Label();
      out.visitor().visitLabel(here);
      out.visitor().visitLineNumber(line, here);
    }
  }

  /**
   * Copies every local that is live at the lock. The JIT drops the copies that it does not need.
   */
  private void moveLocals(int from, int to) {
    for (int slot = 0; slot < entry.locals().size(); slot++) {
      Object local = entry.locals().get(slot);
      if (!Opcodes.TOP.equals(local)) {
        Type kind = kindOf(local);
        out.visitor().visitVarInsn(kind.getOpcode(ILOAD), from + slot);
        out.visitor().visitVarInsn(kind.getOpcode(ISTORE), to + slot);
      }
    }
  }

  private static Type kindOf(Object frameType) {
    Map<Object, Type> primitives =
        Map.of(
            Opcodes.INTEGER,
            Type.INT_TYPE,
            Opcodes.FLOAT,
            Type.FLOAT_TYPE,
            Opcodes.LONG,
            Type.LONG_TYPE,
            Opcodes.DOUBLE,
            Type.DOUBLE_TYPE);
    return primitives.getOrDefault(frameType, Emitter.OBJECT);
  }

  private Label landingAfter(AbstractInsnNode call) {
    return Emitter.labelOf(landings.computeIfAbsent(call, key -> new LabelNode()));
  }

  private void install() {
    for (Map.Entry<AbstractInsnNode, LabelNode> landing : landings.entrySet()) {
      AbstractInsnNode call = landing.getKey();
      AbstractInsnNode next = original.nodes().get(original.nodes().indexOf(call) + 1);
      InsnList pad = new InsnList();
      pad.add(landing.getValue());
      pad.add(requireNonNull(original.frames().get(next)).toNode());
      pad.add(new InsnNode(NOP));
      method.instructions.insert(call, pad);
    }
    InsnList test = new InsnList();
    test.add(new InsnNode(DUP));
    test.add(new LdcInsnNode(site.id()));
    test.add(new LdcInsnNode(Type.getObjectType(type.name)));
    test.add(
        new MethodInsnNode(
            INVOKESTATIC, SECTIONS, "canElide", "(Ljava/lang/Object;ILjava/lang/Class;)Z"));
    test.add(new JumpInsnNode(IFNE, (LabelNode) added.instructions.getFirst()));
    method.instructions.insertBefore(lockCall, test);
    method.instructions.add(added.instructions);
    method.tryCatchBlocks.addAll(added.tryCatchBlocks);
  }
}
