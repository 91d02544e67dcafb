package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.homefree.agent.code.Host;
import dev.homefree.agent.code.Unsupported;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A section's speculative form lives in the section's own class, so it may do whatever that does.
 * But other classes cannot be looked at yet: the types that it names are checked before its first
 * run.
 */
final class WovenHost implements Host {
  private final ClassNode type;
  private final Set<String> types = new HashSet<>();

  WovenHost(ClassNode type) {
    this.type = type;
  }

  Set<String> types() {
    return Set.copyOf(types);
  }

  @Override
  public boolean canExecute(AbstractInsnNode instruction) {
    return true;
  }

  @Override
  public boolean isFinal(FieldInsnNode field) throws Unsupported {
    FieldNode declared = declared(field);
    boolean isFinal = declared != null && (declared.access & ACC_FINAL) != 0;
    if (isFinal && (field.getOpcode() == PUTFIELD || field.getOpcode() == PUTSTATIC)) {
      throw new Unsupported("initializes a final field");
    }
    return isFinal;
  }

  @Override
  public boolean mayBeVolatile(FieldInsnNode field) {
    FieldNode declared = declared(field);
    return declared == null || (declared.access & ACC_VOLATILE) != 0;
  }

  @Override
  public boolean isInitialized(AbstractInsnNode instruction) {
    return instruction instanceof FieldInsnNode field && declared(field) != null;
  }

  @Override
  public void names(Type named) {
    if (named.getSort() >= Type.ARRAY) {
      types.add(named.getDescriptor());
    }
  }

  @Override
  public int register(InvokeDynamicInsnNode instruction) {
    throw new AssertionError("the class's own call sites are used as they are");
  }

  @Override
  public void checkChain(MethodInsnNode call) throws Unsupported {
    throw new Unsupported("runs before an object is constructed");
  }

  private @Nullable FieldNode declared(FieldInsnNode field) {
    for (FieldNode candidate : type.fields) {
      if (field.owner.equals(type.name)
          && candidate.name.equals(field.name)
          && candidate.desc.equals(field.desc)) {
        return candidate;
      }
    }
    return null;
  }
}
