package dev.homefree.agent.link;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

/**
 * An instruction of {@code host}'s that a call site stands for. {@code NEW} stands for allocation
 * and construction together.
 */
record Instruction(Class<?> host, int opcode, Class<?> owner, String name, String descriptor) {
  static Instruction of(Class<?> host, int opcode, String owner, String name, String descriptor)
      throws ClassNotFoundException {
    return new Instruction(host, opcode, Members.load(host, owner), name, descriptor);
  }

  Field field() throws NoSuchFieldException {
    return Members.field(owner, name);
  }

  Method method() throws ReflectiveOperationException {
    // A super call starts looking at the direct superclass, whichever ancestor it names.
    boolean isSuperCall =
        opcode == INVOKESPECIAL && owner != host && !owner.isInterface() && !host.isInterface();
    return Members.resolve(
        isSuperCall ? requireNonNull(host.getSuperclass()) : owner, name, type());
  }

  Constructor<?> constructor() throws ReflectiveOperationException {
    return owner.getDeclaredConstructor(type().parameterArray());
  }

  /** Returns the class that running the instruction initializes. */
  Class<?> classToInitialize() throws NoSuchFieldException {
    return opcode == NEW ? owner : field().getDeclaringClass();
  }

  /** Returns a handle that does what the instruction does. */
  MethodHandle asWritten() throws ReflectiveOperationException {
    MethodHandles.Lookup lookup = Privileges.actingAs(host);
    // A constructor's copy is no constructor, so it needs more rights to store a final field.
    MethodHandles.Lookup trusted = Privileges.trusted();
    MethodHandle handle =
        switch (opcode) {
          case GETFIELD -> lookup.findGetter(owner, name, field().getType());
          case GETSTATIC -> lookup.findStaticGetter(owner, name, field().getType());
          case PUTFIELD -> trusted.findSetter(owner, name, field().getType());
          case PUTSTATIC -> lookup.findStaticSetter(owner, name, field().getType());
          case NEW -> lookup.findConstructor(owner, type());
          case INVOKESTATIC -> lookup.findStatic(owner, name, type());
          case INVOKESPECIAL -> lookup.findSpecial(owner, name, type(), host);
          default -> lookup.findVirtual(owner, name, type());
        };
    return handle.asFixedArity();
  }

  private MethodType type() throws ClassNotFoundException {
    return Members.methodType(host, descriptor);
  }
}
