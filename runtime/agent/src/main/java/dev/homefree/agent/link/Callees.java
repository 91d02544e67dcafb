package dev.homefree.agent.link;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;

import dev.homefree.agent.code.Flavour;
import dev.homefree.agent.code.Trust;
import dev.homefree.agent.code.Unsupported;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.objectweb.asm.Type;

/** Decides what a speculating attempt runs in place of a call. */
final class Callees {
  private Callees() {}

  /** Returns a handle that takes the instruction's operands and then the attempt. */
  static MethodHandle of(Instruction call, Flavour flavour, MethodType type)
      throws ReflectiveOperationException {
    if (call.opcode() == NEW) {
      return onceInitialized(call.owner(), call, type, () -> constructing(call, flavour));
    }
    MethodHandle intrinsic = Intrinsics.find(call);
    if (intrinsic != null) {
      return intrinsic;
    }
    Method resolved = call.method();
    if (call.opcode() == INVOKESTATIC) {
      return onceInitialized(
          resolved.getDeclaringClass(), call, type, () -> running(resolved, call, flavour));
    }
    if (call.opcode() == INVOKESPECIAL
        || (resolved.getModifiers() & (Modifier.PRIVATE | Modifier.FINAL)) != 0) {
      return checkingReceiver(running(resolved, call, flavour));
    }
    return new VirtualSite(
            type, call.host(), receiver -> selecting(resolved, receiver, call, flavour, type))
        .dynamicInvoker();
  }

  /** Returns a handle that takes only the attempt, and leaves the class initialized. */
  static MethodHandle initializing(Class<?> type, MethodType siteType)
      throws ReflectiveOperationException {
    MethodHandle initialize =
        Handles.ofStatic(Members.class, "initialize", void.class, Class.class).bindTo(type);
    return InitializationSite.of(
        type, siteType, () -> initialize, () -> MethodHandles.empty(siteType));
  }

  private static MethodHandle onceInitialized(
      Class<?> needed, Instruction call, MethodType type, InitializationSite.Target ready)
      throws ReflectiveOperationException {
    return InitializationSite.of(needed, type, call::asWritten, ready);
  }

  /** A copy is static, and might not otherwise notice a null receiver. */
  private static MethodHandle checkingReceiver(MethodHandle target) {
    MethodHandle erased = Handles.adapt(target, target.type().changeParameterType(0, Object.class));
    return MethodHandles.filterArguments(
        erased, 0, Handles.ofStatic(Objects.class, "requireNonNull", Object.class, Object.class));
  }

  private static MethodHandle selecting(
      Method resolved, Class<?> receiver, Instruction call, Flavour flavour, MethodType type)
      throws ReflectiveOperationException {
    try {
      Method selected = Members.select(resolved, receiver);
      if (selected == null) {
        throw new Unsupported("is overridden in an unusual way");
      }
      return selected.getDeclaringClass().isHidden()
          ? Lambdas.bodyOf(receiver, flavour, type)
          : running(selected, call, flavour);
    } catch (Unsupported | LinkageError e) {
      return Handles.afterOwning(call.asWritten(), reason(resolved, e));
    }
  }

  private static MethodHandle running(Method method, Instruction call, Flavour flavour)
      throws ReflectiveOperationException {
    String owner = Members.internalName(method.getDeclaringClass());
    if (Trust.isPure(owner, method.getName(), Type.getMethodDescriptor(method))) {
      // Naming the selected method spares the call an interface's checks, where it cannot be
      // overridden.
      boolean isFinal = Modifier.isFinal(method.getDeclaringClass().getModifiers());
      return Handles.ignoringAttempt(
          isFinal ? Privileges.trusted().unreflect(method).asFixedArity() : call.asWritten());
    }
    try {
      return Copier.copyOf(method, flavour);
    } catch (Unsupported e) {
      return Handles.afterOwning(call.asWritten(), reason(method, e));
    }
  }

  private static MethodHandle constructing(Instruction call, Flavour flavour)
      throws ReflectiveOperationException {
    Class<?> type = call.owner();
    if (Throwable.class.isAssignableFrom(type)) {
      // Made by the program's own code, it gets the program's own stack trace.
      return Handles.afterRestarting(call.asWritten(), "throws " + type.getSimpleName());
    }
    try {
      return Intrinsics.allocating(
          type, type == Object.class ? null : Copier.copyOf(call.constructor(), flavour));
    } catch (Unsupported e) {
      return Handles.afterOwning(call.asWritten(), reason(call.constructor(), e));
    }
  }

  private static String reason(Executable callee, Throwable why) {
    String label = Members.label(callee);
    if (Modifier.isNative(callee.getModifiers())) {
      return "calls native " + label;
    }
    String detail =
        why instanceof Unsupported ? requireNonNull(why.getMessage()) : "cannot be linked";
    return detail.isEmpty() ? "calls " + label : "calls " + label + ", which " + detail;
  }
}
