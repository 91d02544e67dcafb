package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;

import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Links a copied {@code invokedynamic} as the JVM would have in the class that it came from. */
final class Bootstraps {
  private Bootstraps() {}

  static MethodHandle link(Class<?> host, InvokeDynamicInsnNode site)
      throws ReflectiveOperationException, Uncopyable {
    List<Object> arguments =
        new ArrayList<>(
            List.of(Privileges.actingAs(host), site.name, Classes.methodType(host, site.desc)));
    for (Object constant : site.bsmArgs) {
      arguments.add(resolve(host, constant));
    }
    MethodHandle bootstrap = handle(host, site.bsm);
    try {
      return ((CallSite) bootstrap.invokeWithArguments(arguments)).dynamicInvoker();
    } catch (Throwable e) {
      throw new BootstrapMethodError(e);
    }
  }

  private static Object resolve(Class<?> host, Object constant)
      throws ReflectiveOperationException, Uncopyable {
    if (constant instanceof Type type) {
      return type.getSort() == Type.METHOD
          ? Classes.methodType(host, type.getDescriptor())
          : Classes.load(host, type);
    }
    return constant instanceof Handle handle ? handle(host, handle) : constant;
  }

  private static MethodHandle handle(Class<?> host, Handle handle)
      throws ReflectiveOperationException, Uncopyable {
    MethodHandles.Lookup lookup = Privileges.actingAs(host);
    Class<?> owner = Classes.load(host, handle.getOwner());
    if (handle.getTag() == Opcodes.H_GETFIELD) {
      return lookup.findGetter(
          owner, handle.getName(), Classes.load(host, Type.getType(handle.getDesc())));
    }
    MethodType type = Classes.methodType(host, handle.getDesc());
    return switch (handle.getTag()) {
      case H_INVOKESTATIC -> lookup.findStatic(owner, handle.getName(), type);
      case Opcodes.H_INVOKESPECIAL -> lookup.findSpecial(owner, handle.getName(), type, host);
      case Opcodes.H_NEWINVOKESPECIAL -> lookup.findConstructor(owner, type);
      default -> lookup.findVirtual(owner, handle.getName(), type);
    };
  }
}
