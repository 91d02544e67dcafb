package dev.homefree.agent.code;

import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** What the instrumenter must know about where its output will live. */
public interface Host {
  /** Returns whether the output may contain the instruction as it is. */
  boolean canExecute(AbstractInsnNode instruction) throws Unsupported;

  /** Returns whether the field is known to be final. */
  boolean isFinal(FieldInsnNode field) throws Unsupported;

  /** Returns false if the field is known not to be volatile. */
  boolean mayBeVolatile(FieldInsnNode field) throws Unsupported;

  /** Returns whether a static access or a {@code new} is known not to initialize a class. */
  boolean isInitialized(AbstractInsnNode instruction) throws Unsupported;

  /** Notes that the output names the type. */
  void names(Type type) throws Unsupported;

  /** Returns the detail for an {@link Operation#DYNAMIC} site. */
  int register(InvokeDynamicInsnNode instruction) throws Unsupported;

  /** Checks that a constructor's call of another constructor on {@code this} can be copied too. */
  void checkChain(MethodInsnNode call) throws Unsupported;
}
