package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The speculative form of calls and of {@code new}.
 *
 * <p>A constructor's copy is an ordinary method, so an object cannot be left half made on the stack
 * as {@code new} leaves it. A null holds its place, and one call site both makes and constructs it.
 */
final class Calls {
  private final Emitter out;
  private final Host host;
  private final Flavour flavour;

  Calls(Emitter out, Host host, Flavour flavour) {
    this.out = out;
    this.host = host;
    this.flavour = flavour;
  }

  void allocate(TypeInsnNode allocation) throws Unsupported {
    if (allocation.getNext().getOpcode() != DUP) {
      throw new Unsupported("constructs an object in an unusual way");
    }
    if (!host.isInitialized(allocation)) {
      out.site(Operation.INITIALIZE, List.of(), Type.VOID_TYPE, NEW, allocation.desc, "", "");
    }
    out.op(ACONST_NULL);
  }

  void invoke(MethodInsnNode call) throws Unsupported {
    if (call.name.equals("<init>")) {
      construct(call);
      return;
    }
    boolean executable = host.canExecute(call);
    if (executable && Trust.isPure(call)) {
      call.accept(out.visitor());
      return;
    }
    if (executable && Trust.looksAtCaller(call.owner, call.name)) {
      out.own("own", "calls " + Trust.label(call.owner, call.name));
      call.accept(out.visitor());
      return;
    }
    List<Type> operands = operandsOf(call, call.getOpcode() != INVOKESTATIC);
    Type result = Type.getReturnType(call.desc);
    host.names(result);
    Object[] details = {call.getOpcode(), call.owner, call.name, call.desc};
    Runnable asWritten =
        executable
            ? () -> call.accept(out.visitor())
            : () -> out.site(Operation.AS_WRITTEN, operands, result, details);
    if (LockCalls.isLock(call) || LockCalls.isUnlock(call)) {
      out.op(DUP);
      out.pass(LockCalls.isLock(call) ? "reenter" : "leave", "(Ljava/lang/Object;)Z");
      out.either(
          () -> out.op(POP),
          () -> {
            out.own("own", "uses another lock");
            asWritten.run();
          });
    } else {
      dispatch(asWritten, operands, result, details);
    }
  }

  void dynamic(InvokeDynamicInsnNode site) throws Unsupported {
    if (!Trust.isPure(site)) {
      out.own("own", "calls " + Trust.label(site.bsm.getOwner(), site.name));
    }
    if (host.canExecute(site)) {
      site.accept(out.visitor());
    } else {
      Type result = Type.getReturnType(site.desc);
      host.names(result);
      out.site(
          Operation.DYNAMIC,
          List.of(Type.getArgumentTypes(site.desc)),
          result,
          host.register(site));
    }
  }

  private void construct(MethodInsnNode call) throws Unsupported {
    int argumentWords = (Type.getArgumentsAndReturnSizes(call.desc) >> 2) - 1;
    Frame frame = out.frame();
    if (!Opcodes.NULL.equals(frame.peek(argumentWords))) {
      chain(call);
      return;
    }
    if (frame.stack().size() < argumentWords + 2
        || !Opcodes.NULL.equals(frame.peek(argumentWords + 1))) {
      throw new Unsupported("constructs an object in an unusual way");
    }
    List<Type> operands = operandsOf(call, false);
    Type result = Type.getObjectType(call.owner);
    host.names(result);
    Object[] details = {NEW, call.owner, call.name, call.desc};
    dispatch(
        () -> out.site(Operation.AS_WRITTEN, operands, result, details), operands, result, details);
    out.op(SWAP, POP, SWAP, POP);
  }

  private void chain(MethodInsnNode call) throws Unsupported {
    host.checkChain(call);
    if (call.owner.equals("java/lang/Object")) {
      out.op(POP);
    } else {
      Operation chain =
          flavour == Flavour.POLLING ? Operation.CHAIN_POLLING : Operation.CHAIN_TRACKED;
      out.site(
          chain,
          operandsOf(call, true),
          Type.VOID_TYPE,
          INVOKESPECIAL,
          call.owner,
          call.name,
          call.desc);
    }
  }

  /** An owner has no use for copies, and runs the program's own code from here on. */
  private void dispatch(Runnable asWritten, List<Type> operands, Type result, Object[] details) {
    Runnable polling = () -> out.site(Operation.CALL_POLLING, operands, result, details);
    Runnable tracked = () -> out.site(Operation.CALL_TRACKED, operands, result, details);
    out.ask("isOwner", "()Z");
    out.either(
        asWritten,
        switch (flavour) {
          case POLLING -> polling;
          case TRACKED -> tracked;
          case EITHER ->
              () -> {
                out.ask("isTracked", "()Z");
                out.either(tracked, polling);
              };
        });
  }

  private static List<Type> operandsOf(MethodInsnNode call, boolean withReceiver) {
    List<Type> operands = new ArrayList<>(withReceiver ? List.of(Emitter.OBJECT) : List.of());
    Collections.addAll(operands, Type.getArgumentTypes(call.desc));
    return operands;
  }
}
