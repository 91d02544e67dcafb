package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.V17;

import dev.homefree.agent.boot.Making;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** A hidden class that is being written, beside a host whose private members it may use. */
final class CopyClass {
  private static final Handle BOOTSTRAP =
      new Handle(
          H_INVOKESTATIC,
          Type.getInternalName(Making.class),
          "link",
          MethodType.methodType(
                  CallSite.class,
                  MethodHandles.Lookup.class,
                  String.class,
                  MethodType.class,
                  int.class)
              .toMethodDescriptorString(),
          false);

  private final Class<?> host;
  private final String name;
  private final ClassWriter writer;
  private final List<CallSite> links = new ArrayList<>();

  CopyClass(Class<?> host) {
    this.host = host;
    this.name = Classes.nameOf(host) + "$$Homefree";
    writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String one, String other) {
            return Classes.commonSuperclass(host, one, other);
          }
        };
    writer.visit(V17, ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC, name, null, Frame.OBJECT, null);
  }

  Class<?> host() {
    return host;
  }

  String name() {
    return name;
  }

  MethodVisitor method(String method, String descriptor) {
    return writer.visitMethod(ACC_STATIC, method, descriptor, null, null);
  }

  void call(MethodVisitor out, CallSite link) {
    links.add(link);
    out.visitInvokeDynamicInsn(
        "call", link.type().toMethodDescriptorString(), BOOTSTRAP, links.size() - 1);
  }

  /** Defines and verifies the class, and returns one of its methods. */
  MethodHandle define(String method, String descriptor) throws ReflectiveOperationException {
    MethodHandles.Lookup defined =
        Privileges.actingAs(host)
            .defineHiddenClassWithClassData(
                writer.toByteArray(), links, true, MethodHandles.Lookup.ClassOption.NESTMATE);
    return defined.findStatic(defined.lookupClass(), method, Classes.erased(descriptor));
  }
}
