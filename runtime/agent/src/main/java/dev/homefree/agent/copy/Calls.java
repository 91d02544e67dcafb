package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SIPUSH;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.boot.Looped;
import dev.homefree.agent.boot.Making;
import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Frame;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The speculative form of calls and allocations. Each may refuse before it emits anything. */
final class Calls {
  private static final String UNSAFE = "jdk/internal/misc/Unsafe";

  private final Emitter out;
  private final Copies copies;

  Calls(Emitter out, Copies copies) {
    this.out = out;
    this.copies = copies;
  }

  /** Only the program's own code may run a class's initializer. */
  void awaitInitialization(Class<?> type) {
    if (!Classes.isInitialized(type)) {
      MethodType check = MethodType.methodType(void.class, Attempt.class);
      out.call(new Link(copies, check, false, type, unused -> MethodHandles.empty(check)));
      out.returnIfFailed();
    }
  }

  void allocate(TypeInsnNode allocation) throws Uncopyable {
    Class<?> type = Classes.name(out.host(), allocation.desc);
    String allocator = copies.callees().allocator(type);
    awaitInitialization(type);
    out.push(Type.getType(type));
    out.callBoot(Making.class, allocator);
    out.cast(allocation.desc);
  }

  void allocateArray(AbstractInsnNode allocation) {
    // A length from an inconsistent view could use up the heap.
    if (allocation instanceof MultiANewArrayInsnNode || !isConstant(allocation.getPrevious())) {
      out.tellAttempt("poll");
      out.returnIfFailed();
    }
    allocation.accept(out.visitor());
    out.op(DUP);
    out.callBoot(Making.class, "made");
  }

  private static boolean isConstant(AbstractInsnNode node) {
    return node.getOpcode() >= ICONST_0 && node.getOpcode() <= SIPUSH;
  }

  void invoke(MethodInsnNode call) throws Uncopyable {
    String cast = out.castFor(Type.getReturnType(call.desc));
    if (call.name.equals("<init>") && call.owner.equals(Frame.OBJECT)) {
      out.op(POP);
      return;
    }
    if (call.owner.startsWith("[") && call.name.equals("clone")) {
      out.callBoot(copies.accesses(), "cloneArray");
    } else if (call.owner.equals(UNSAFE)) {
      out.call(raw(call));
    } else {
      Class<?> owner = Classes.name(out.host(), call.owner);
      Member method =
          copies.members().method(out.host(), call.getOpcode(), owner, call.name, call.desc);
      if (canBeCalledAsItIs(method, call)) {
        call.accept(out.visitor());
        noteResult(call.desc);
        return;
      }
      out.call(copies.callees().linkTo(method, call.getOpcode()));
    }
    out.returnIfFailed();
    out.cast(cast);
  }

  private void noteResult(String descriptor) {
    if (copies.isLooped() && LoopTrust.makesData(Type.getReturnType(descriptor))) {
      out.op(DUP);
      out.callBoot(Looped.class, "returned");
      out.returnIfFailed();
    }
  }

  private boolean canBeCalledAsItIs(Member method, MethodInsnNode call) {
    return copies.isPure(method)
        && call.getOpcode() != INVOKESPECIAL
        && Callees.isBound(method, call.getOpcode())
        && Members.isOpenToNestmates(out.host(), method)
        && !copies.files().isAltered(method.holder());
  }

  private CallSite raw(MethodInsnNode call) throws Uncopyable {
    MethodType type =
        Classes.erased(Classes.copyDescriptor(call.getOpcode() != INVOKESTATIC, call.desc));
    MethodHandle found = call.getOpcode() == INVOKESTATIC ? null : findRaw(call, type);
    if (found == null) {
      String host = Classes.nameOf(out.host());
      throw new Uncopyable(
          "uses Unsafe." + call.name + ", in " + host.substring(host.lastIndexOf('/') + 1));
    }
    return new ConstantCallSite(Handles.adapt(found, type));
  }

  private @Nullable MethodHandle findRaw(MethodInsnNode call, MethodType type) throws Uncopyable {
    MethodHandle found =
        copies.isLooped()
            ? LoopIntrinsics.findRaw(out.host(), call, type)
            : Intrinsics.findRaw(out.host(), call, type);
    return found != null ? found : Intrinsics.findMaking(call, type);
  }

  void dynamic(InvokeDynamicInsnNode site) throws Uncopyable {
    Class<?> host = out.host();
    if (!Trust.isPure(site, host)) {
      throw new Uncopyable("uses " + ClassInfo.label(site.bsm.getOwner(), site.name));
    }
    Link.Resolver resolver = unused -> Handles.ignoringAttempt(Bootstraps.link(host, site));
    String cast = out.castFor(Type.getReturnType(site.desc));
    out.call(
        new Link(
            copies,
            Classes.erased(Classes.copyDescriptor(false, site.desc)),
            false,
            null,
            resolver));
    out.returnIfFailed();
    out.cast(cast);
    noteResult(site.desc);
  }
}
