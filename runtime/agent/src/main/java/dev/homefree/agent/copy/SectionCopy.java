package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.F2D;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.Methods;
import dev.homefree.agent.code.Opening;
import dev.homefree.agent.code.Section;
import dev.homefree.agent.code.SectionFinder;
import dev.homefree.agent.code.Types;
import dev.homefree.agent.weave.Place;
import dev.homefree.agent.weave.WovenSite;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Copies a section, and gives it the entry that woven code calls: a loop that retries the copy. */
final class SectionCopy {
  private static final String ENTRY = "enter";
  private static final String BODY = "section";

  private final Section section;
  private final MethodNode source;
  private final Emitter out;

  private SectionCopy(Section section, MethodNode source, CopyClass copy) {
    this.section = section;
    this.source = source;
    this.out = new Emitter(copy, BODY, section.descriptor(), source.maxLocals);
  }

  static MethodHandle of(WovenSite site, Class<?> host, int route, Copies copies) throws Exception {
    Place place = site.place();
    MethodNode source = copies.files().codeOf(host, place.method(), place.descriptor());
    ClassInfo info = copies.files().infoOf(host);
    if (site.record().wasConverted(place.method(), place.descriptor())) {
      Methods.turnIntoBlock(info, source);
    }
    Types types = Types.of(info, source);
    AbstractInsnNode start = Methods.instructionAt(source, place.ordinal());
    Section section =
        start != null && types.knows(start)
            ? new SectionFinder(source, types).startingAt(start, site.opening())
            : null;
    if (section == null || !section.contract().equals(site.contract())) {
      throw new Uncopyable("is in a class that has been redefined");
    }
    for (Section.Exit exit : section.exits()) {
      for (Section.Value result : exit.results()) {
        // Woven code casts to it after the commit, when nothing may fail.
        if (result.carrier().startsWith("ref") && result.type() instanceof String name) {
          Classes.name(host, name);
        }
      }
    }
    CopyClass copy = new CopyClass(host);
    new SectionCopy(section, source, copy).emitBody(copies);
    emitEntry(copy, section.descriptor(), route);
    return copy.define(ENTRY, section.descriptor());
  }

  private void emitBody(Copies copies) throws AnalyzerException {
    MethodVisitor code = out.visitor();
    // The operands stay on the stack, and the rest go back to the variables that they came from.
    loadParameters(code, section.descriptor());
    code.visitVarInsn(ASTORE, out.attemptSlot());
    for (int i = section.inputs().size() - 1; i >= 0; i--) {
      Section.Value input = section.inputs().get(i);
      code.visitVarInsn(Frame.sortOf(input.type()).getOpcode(ISTORE), input.slot());
    }
    Translator translator = new Translator(out, source, section.body()::contains, copies);
    AbstractInsnNode start = section.start();
    for (Section.Value input : section.inputs()) {
      Object type = translator.before(start).local(input.slot());
      if (type instanceof String name) {
        out.restore(input.slot(), Type.getObjectType(name));
      } else if (Opcodes.NULL.equals(type)) {
        out.op(ACONST_NULL);
        code.visitVarInsn(ASTORE, input.slot());
      }
    }
    Set<AbstractInsnNode> emitted = section.body();
    emitStep(start, translator);
    if (section.opening() != Opening.CALL) {
      Label rest = new Label();
      code.visitJumpInsn(GOTO, rest);
      for (AbstractInsnNode node = source.instructions.getFirst();
          node != null;
          node = node.getNext()) {
        if (node == start.getNext()) {
          code.visitLabel(rest);
        }
        if (emitted.contains(node)) {
          node = emitStep(node, translator);
        } else if (node.getOpcode() >= 0) {
          // Reached only by falling out of the body; otherwise dead, and dropped.
          if (node == start.getNext() || emitted.contains(node.getPrevious())) {
            out.refuse(whyOutside(node));
          }
        } else if (node instanceof LabelNode) {
          node.accept(code);
        }
      }
      out.refuse("ends in an unusual way");
    }
    out.end();
  }

  private static String whyOutside(AbstractInsnNode node) {
    if (node instanceof MethodInsnNode call && !call.name.equals("unlock")) {
      return "calls " + call.name;
    }
    return node.getOpcode() == ATHROW ? "throws an exception" : "ends in an unusual way";
  }

  private AbstractInsnNode emitStep(AbstractInsnNode node, Translator translator) {
    int exit = section.exits().stream().map(Section.Exit::last).toList().indexOf(node);
    AbstractInsnNode last = node;
    if (section.opening() == Opening.MONITOR && (node == section.start() || exit >= 0)) {
      // The attempt itself stands for holding this monitor.
      out.op(POP);
    } else {
      last = translator.emit(node);
    }
    if (exit >= 0) {
      emitExit(exit);
    }
    return last;
  }

  private void emitExit(int number) {
    MethodVisitor code = out.visitor();
    List<Section.Value> results = section.exits().get(number).results();
    int returned = out.attemptSlot() + 2;
    int spare = returned + 1;
    out.op(ACONST_NULL);
    code.visitVarInsn(ASTORE, returned);
    for (int i = results.size() - 1; i >= 0; i--) {
      Section.Value result = results.get(i);
      Type sort = Frame.sortOf(result.type());
      int slot = result.slot() == Section.Value.ON_STACK ? spare : result.slot();
      if (slot == spare) {
        code.visitVarInsn(sort.getOpcode(ISTORE), spare);
      }
      if (result.carrier().equals(Section.Value.RETURNED)) {
        code.visitVarInsn(ALOAD, slot);
        code.visitVarInsn(ASTORE, returned);
      } else if (!result.carrier().equals(Section.Value.NOT_CARRIED)) {
        out.loadAttempt();
        code.visitVarInsn(sort.getOpcode(ILOAD), slot);
        out.op(sort.getSort() == Type.INT ? I2L : sort.getSort() == Type.FLOAT ? F2D : NOP);
        code.visitFieldInsn(
            PUTFIELD, Emitter.ATTEMPT, result.carrier(), result.carrierDescriptor());
      }
    }
    out.loadAttempt();
    out.push(number);
    code.visitFieldInsn(PUTFIELD, Emitter.ATTEMPT, "leaving", "I");
    code.visitVarInsn(ALOAD, returned);
    out.op(ARETURN);
  }

  /**
   * Emits this, which throws nothing:
   *
   * <pre>{@code
   * Object result = null;
   * try {
   *   if (attempt.start(route)) {
   *     do { result = section(...); } while (!attempt.commit() && attempt.retry());
   *   }
   * } catch (Throwable thrown) {
   *   try { attempt.threw(thrown); } catch (Throwable overflow) {}
   *   attempt.running = 0;
   * }
   * return result;
   * }</pre>
   */
  private static void emitEntry(CopyClass copy, String descriptor, int route) {
    int attempt = (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 2;
    int result = attempt + 1;
    Emitter out = new Emitter(copy, ENTRY, descriptor, attempt);
    MethodVisitor code = out.visitor();
    // Otherwise each new link, and each rare branch, would cost the program its compiled code.
    code.visitAnnotation("Ljdk/internal/vm/annotation/DontInline;", true).visitEnd();
    Label start = new Label();
    Label again = new Label();
    Label done = new Label();
    Label thrown = new Label();
    Label overflow = new Label();
    Label reset = new Label();
    code.visitTryCatchBlock(start, done, thrown, null);
    code.visitTryCatchBlock(thrown, overflow, overflow, null);
    out.op(ACONST_NULL);
    code.visitVarInsn(ASTORE, result);
    code.visitLabel(start);
    out.loadAttempt();
    out.push(route);
    code.visitMethodInsn(INVOKEVIRTUAL, Emitter.ATTEMPT, "start", "(I)Z", false);
    code.visitJumpInsn(IFEQ, done);
    code.visitLabel(again);
    loadParameters(code, descriptor);
    code.visitMethodInsn(INVOKESTATIC, copy.name(), BODY, descriptor, false);
    code.visitVarInsn(ASTORE, result);
    out.loadAttempt();
    code.visitMethodInsn(INVOKEVIRTUAL, Emitter.ATTEMPT, "commit", "()Z", false);
    code.visitJumpInsn(IFNE, done);
    out.loadAttempt();
    code.visitMethodInsn(INVOKEVIRTUAL, Emitter.ATTEMPT, "retry", "()Z", false);
    code.visitJumpInsn(IFNE, again);
    code.visitLabel(done);
    code.visitVarInsn(ALOAD, result);
    out.op(ARETURN);

    code.visitLabel(thrown);
    out.loadAttempt();
    out.op(SWAP);
    code.visitMethodInsn(
        INVOKEVIRTUAL, Emitter.ATTEMPT, "threw", "(Ljava/lang/Throwable;)V", false);
    code.visitJumpInsn(GOTO, reset);
    code.visitLabel(overflow);
    out.op(POP);
    code.visitLabel(reset);
    out.loadAttempt();
    out.op(ICONST_0);
    code.visitFieldInsn(PUTFIELD, Emitter.ATTEMPT, "running", "I");
    code.visitVarInsn(ALOAD, result);
    out.op(ARETURN);
    out.end();
  }

  private static void loadParameters(MethodVisitor code, String descriptor) {
    int slot = 0;
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      code.visitVarInsn(parameter.getOpcode(ILOAD), slot);
      slot += parameter.getSize();
    }
  }
}
