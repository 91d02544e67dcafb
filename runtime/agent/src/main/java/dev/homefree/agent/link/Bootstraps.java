package dev.homefree.agent.link;

import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Links a copied {@code invokedynamic} as the JVM would have in the class that it came from. */
final class Bootstraps {
  /** Linking these a second time does no harm. */
  private static final Set<String> KNOWN =
      Set.of(
          "java/lang/invoke/LambdaMetafactory", "java/lang/invoke/StringConcatFactory",
          "java/lang/runtime/ObjectMethods", "java/lang/runtime/SwitchBootstraps");

  /** The instruction behind each kind of method handle constant, from {@code H_GETFIELD} on. */
  private static final int[] OPCODES = {
    GETFIELD,
    GETSTATIC,
    PUTFIELD,
    PUTSTATIC,
    INVOKEVIRTUAL,
    INVOKESTATIC,
    INVOKESPECIAL,
    NEW,
    INVOKEINTERFACE
  };

  private Bootstraps() {}

  static boolean isKnown(InvokeDynamicInsnNode site) {
    return KNOWN.contains(site.bsm.getOwner())
        && Stream.of(site.bsmArgs).noneMatch(ConstantDynamic.class::isInstance);
  }

  static MethodHandle link(Class<?> host, InvokeDynamicInsnNode site)
      throws ReflectiveOperationException {
    List<Object> arguments =
        new ArrayList<>(
            List.of(Privileges.actingAs(host), site.name, Members.methodType(host, site.desc)));
    for (Object constant : site.bsmArgs) {
      arguments.add(resolve(host, constant));
    }
    MethodHandle bootstrap =
        Privileges.actingAs(host)
            .findStatic(
                Members.load(host, site.bsm.getOwner()),
                site.bsm.getName(),
                Members.methodType(host, site.bsm.getDesc()));
    try {
      return ((CallSite) bootstrap.invokeWithArguments(arguments)).dynamicInvoker();
    } catch (Throwable e) {
      throw new BootstrapMethodError(e);
    }
  }

  private static Object resolve(Class<?> host, Object constant)
      throws ReflectiveOperationException {
    if (constant instanceof Handle handle) {
      return Instruction.of(
              host,
              OPCODES[handle.getTag() - 1],
              handle.getOwner(),
              handle.getName(),
              handle.getDesc())
          .asWritten();
    }
    if (constant instanceof Type type) {
      return type.getSort() == Type.METHOD
          ? Members.methodType(host, type.getDescriptor())
          : Members.classOf(host, type);
    }
    return constant;
  }
}
