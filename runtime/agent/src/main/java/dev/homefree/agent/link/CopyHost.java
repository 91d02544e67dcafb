package dev.homefree.agent.link;

import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import dev.homefree.agent.code.Flavour;
import dev.homefree.agent.code.Host;
import dev.homefree.agent.code.Trust;
import dev.homefree.agent.code.Unsupported;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * A copy lives in the original's package but not its class, and is made when classes can be loaded.
 */
final class CopyHost implements Host {
  private final Class<?> original;
  private final Flavour flavour;
  private final List<InvokeDynamicInsnNode> dynamicSites = new ArrayList<>();

  CopyHost(Class<?> original, Flavour flavour) {
    this.original = original;
    this.flavour = flavour;
  }

  List<InvokeDynamicInsnNode> dynamicSites() {
    return dynamicSites;
  }

  @Override
  public boolean canExecute(AbstractInsnNode node) throws Unsupported {
    if (node instanceof FieldInsnNode access) {
      Field field = resolving(() -> of(access).field());
      boolean storesFinal =
          access.getOpcode() == PUTFIELD && Modifier.isFinal(field.getModifiers());
      return !storesFinal && Members.isOpenToPackage(original, field);
    }
    if (!(node instanceof MethodInsnNode call)) {
      return false;
    }
    if (Trust.looksAtCaller(call.owner, call.name)) {
      throw new Unsupported("calls " + Trust.label(call.owner, call.name));
    }
    return call.getOpcode() != INVOKESPECIAL
        && (call.owner.startsWith("[")
            || Trust.isPure(call)
            || Members.isOpenToPackage(original, resolving(() -> of(call).method())));
  }

  @Override
  public boolean isFinal(FieldInsnNode access) throws Unsupported {
    return Modifier.isFinal(resolving(() -> of(access).field()).getModifiers());
  }

  @Override
  public boolean mayBeVolatile(FieldInsnNode access) throws Unsupported {
    return Modifier.isVolatile(resolving(() -> of(access).field()).getModifiers());
  }

  @Override
  public boolean isInitialized(AbstractInsnNode node) throws Unsupported {
    return Members.isInitialized(
        resolving(
            () ->
                node instanceof FieldInsnNode access
                    ? of(access).classToInitialize()
                    : Members.load(original, ((TypeInsnNode) node).desc)));
  }

  @Override
  public void names(Type type) throws Unsupported {
    resolving(
        () -> {
          Members.accessibleType(original, type.getDescriptor());
          return type;
        });
  }

  @Override
  public int register(InvokeDynamicInsnNode site) throws Unsupported {
    if (!Bootstraps.isKnown(site)) {
      throw new Unsupported("uses " + Trust.label(site.bsm.getOwner(), site.bsm.getName()));
    }
    dynamicSites.add(site);
    return dynamicSites.size() - 1;
  }

  /** The real constructor could not be run on an object that is already made. */
  @Override
  public void checkChain(MethodInsnNode call) throws Unsupported {
    if (!call.owner.equals("java/lang/Object")) {
      Copier.copyOf(resolving(() -> of(call).constructor()), flavour);
    }
  }

  private Instruction of(FieldInsnNode access) throws ClassNotFoundException {
    return Instruction.of(original, access.getOpcode(), access.owner, access.name, access.desc);
  }

  private Instruction of(MethodInsnNode call) throws ClassNotFoundException {
    return Instruction.of(original, call.getOpcode(), call.owner, call.name, call.desc);
  }

  private static <T> T resolving(Resolution<T> resolution) throws Unsupported {
    try {
      return resolution.get();
    } catch (ReflectiveOperationException e) {
      throw new Unsupported("refers to something that cannot be reached: " + e.getMessage());
    }
  }

  private interface Resolution<T> {
    T get() throws ReflectiveOperationException;
  }
}
