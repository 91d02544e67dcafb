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
import java.security.ProtectionDomain;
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

  /** What defines every hidden class. Only here can the JVM be told to heed its own annotations. */
  private static final MethodHandle DEFINE =
      Handles.ofStatic(
          ClassLoader.class,
          "defineClass0",
          MethodType.methodType(
              Class.class,
              ClassLoader.class,
              Class.class,
              String.class,
              byte[].class,
              int.class,
              int.class,
              ProtectionDomain.class,
              boolean.class,
              int.class,
              Object.class));

  private static final int HIDDEN_NESTMATE_WITH_ANNOTATIONS = 0b1011;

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
    byte[] bytes = writer.toByteArray();
    Class<?> defined;
    try {
      defined =
          (Class<?>)
              DEFINE.invokeExact(
                  host.getClassLoader(),
                  host,
                  name.replace('/', '.'),
                  bytes,
                  0,
                  bytes.length,
                  host.getProtectionDomain(),
                  true,
                  HIDDEN_NESTMATE_WITH_ANNOTATIONS,
                  (Object) links);
    } catch (Throwable e) {
      throw Handles.unchecked(e);
    }
    return Privileges.trusted().findStatic(defined, method, Classes.erased(descriptor));
  }
}
