package dev.homefree.agent.copy;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.boot.Making;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/** Decides what an attempt runs in place of a method. */
final class Callees {
  private final Copies copies;

  Callees(Copies copies) {
    this.copies = copies;
  }

  /** Returns the call site for a call of {@code resolved}, whose type is that of its copy. */
  Link linkTo(Member resolved, int opcode) {
    MethodType type = typeOfCopy(resolved);
    if (opcode == INVOKESTATIC) {
      return new Link(copies, type, false, resolved.holder(), unused -> running(resolved));
    }
    return isBound(resolved, opcode)
        ? new Link(copies, type, false, null, unused -> running(resolved))
        : new Link(copies, type, true, null, receiver -> selecting(resolved, receiver));
  }

  /** Returns whether the call can only run the method that it names. */
  static boolean isBound(Member resolved, int opcode) {
    return opcode == INVOKESTATIC
        || opcode == INVOKESPECIAL
        || resolved.has(ACC_PRIVATE | ACC_FINAL)
        || Modifier.isFinal(resolved.holder().getModifiers());
  }

  static MethodType typeOfCopy(Member method) {
    return Classes.erased(Classes.copyDescriptor(!method.has(ACC_STATIC), method.descriptor()));
  }

  private MethodHandle selecting(Member resolved, Class<?> receiver) throws Exception {
    boolean hiddenOverride =
        receiver.isHidden()
            && Stream.of(receiver.getDeclaredMethods())
                .anyMatch(
                    method ->
                        method.getName().equals(resolved.name())
                            && Type.getMethodDescriptor(method).equals(resolved.descriptor()));
    return hiddenOverride
        ? Lambdas.bodyOf(receiver, typeOfCopy(resolved), copies)
        : running(copies.members().select(resolved, receiver));
  }

  private MethodHandle running(Member method) throws Exception {
    if (!copies.files().isAltered(method.holder())) {
      MethodHandle intrinsic =
          copies.isLooped()
              ? LoopIntrinsics.find(method, copies)
              : Intrinsics.find(method, typeOfCopy(method), copies.accesses());
      if (intrinsic != null) {
        return intrinsic;
      }
      if (copies.isPure(method)) {
        return Handles.ignoringAttempt(itself(method));
      }
    }
    if (method.has(ACC_NATIVE)) {
      throw new Uncopyable("calls native " + method.label());
    }
    if (copies.excludes(method.owner())) {
      throw new Uncopyable("calls " + method.label() + ", which is excluded");
    }
    if (method.has(ACC_ABSTRACT) || !Trust.mayCopy(method)) {
      throw new Uncopyable("calls " + method.label());
    }
    return copies.copyOf(method);
  }

  static MethodHandle itself(Member method) throws ReflectiveOperationException, Uncopyable {
    Class<?> holder = method.holder();
    MethodType type = Classes.methodType(holder, method.descriptor());
    return method.has(ACC_STATIC)
        ? Privileges.trusted().findStatic(holder, method.name(), type)
        : Privileges.trusted().findSpecial(holder, method.name(), type, holder);
  }

  /** Returns a handle that takes an attempt and makes an object, for a constructor to be run on. */
  MethodHandle allocating(Class<?> type) throws Uncopyable {
    return Handles.ofStatic(
            Making.class,
            allocator(type),
            MethodType.methodType(Object.class, Object.class, Attempt.class))
        .bindTo(type);
  }

  /** Returns the name of the method of {@link Making} for the class. */
  String allocator(Class<?> type) throws Uncopyable {
    if (Throwable.class.isAssignableFrom(type)) {
      // Made by the program's own code, it gets the program's own stack trace.
      throw new Uncopyable("throws " + type.getName());
    }
    if (requireNonNull(copies.members().resolve(type, "finalize", "()V")).holder()
        != Object.class) {
      throw new Uncopyable("makes a " + type.getName() + ", which has a finalizer");
    }
    return copies.isLooped() || copies.members().isMutable(type) ? "mutable" : "immutable";
  }
}
