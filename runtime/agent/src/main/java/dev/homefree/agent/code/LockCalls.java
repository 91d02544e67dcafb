package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.INVOKESPECIAL;

import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Recognizes calls on the types of lock that the agent can elide. */
public final class LockCalls {
  private static final Set<String> LOCK_TYPES =
      Set.of(
          "java/util/concurrent/locks/Lock",
          "java/util/concurrent/locks/ReentrantLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock$ReadLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock$WriteLock",
          "dev/homefree/ElidedLock");

  private LockCalls() {}

  public static boolean isLockType(String name) {
    return LOCK_TYPES.contains(name);
  }

  public static boolean isLock(AbstractInsnNode node) {
    return isCall(node, "lock");
  }

  public static boolean isUnlock(AbstractInsnNode node) {
    return isCall(node, "unlock");
  }

  private static boolean isCall(AbstractInsnNode node, String name) {
    return node instanceof MethodInsnNode call
        && call.getOpcode() != INVOKESPECIAL
        && call.name.equals(name)
        && call.desc.equals("()V")
        && isLockType(call.owner);
  }
}
