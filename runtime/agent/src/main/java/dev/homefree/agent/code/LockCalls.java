package dev.homefree.agent.code;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Recognizes calls by name. A wrong guess costs nothing but speed, since an attempt finds out for
 * itself what a call does.
 */
public final class LockCalls {
  private static final Set<String> ACQUIRING =
      Set.of(
          "lock()V",
          "lockInterruptibly()V",
          "tryLock()Z",
          "tryLock(JLjava/util/concurrent/TimeUnit;)Z");
  private static final Set<String> WAITING = Set.of("()V", "(J)V", "(JI)V");
  private static final Set<String> SIGNALLING =
      Set.of("notify", "notifyAll", "signal", "signalAll", "await", "awaitNanos");

  private static final List<String> HASHTABLES =
      List.of("java/util/Hashtable", "java/util/Dictionary");

  private LockCalls() {}

  /** Returns names of which any class that makes one of these calls must spell one. */
  static List<String> spellingsWith(String other) {
    List<String> names = new ArrayList<>(List.of(other, "wait"));
    names.addAll(HASHTABLES);
    for (String method : ACQUIRING) {
      String name = method.substring(0, method.indexOf('('));
      if (!names.contains(name)) {
        names.add(name);
      }
    }
    return names;
  }

  public static boolean acquires(String name, String descriptor) {
    return ACQUIRING.contains(name.concat(descriptor));
  }

  public static boolean acquires(AbstractInsnNode node) {
    return node instanceof MethodInsnNode call
        && call.getOpcode() != INVOKESTATIC
        && acquires(call.name, call.desc);
  }

  static boolean releases(AbstractInsnNode node) {
    return node instanceof MethodInsnNode call
        && call.name.equals("unlock")
        && call.desc.equals("()V");
  }

  public static boolean waits(String name, String descriptor) {
    return name.equals("wait") && WAITING.contains(descriptor);
  }

  /** No guess, since the methods are final. */
  public static boolean waits(AbstractInsnNode node) {
    return node instanceof MethodInsnNode call
        && call.getOpcode() != INVOKESTATIC
        && waits(call.name, call.desc);
  }

  static boolean needsTheRealLock(AbstractInsnNode node) {
    return waits(node) || (node instanceof MethodInsnNode call && SIGNALLING.contains(call.name));
  }

  /** The JVM loads this class before any agent, so only its callers can elide its monitor. */
  public static boolean namesHashtable(String owner) {
    return HASHTABLES.contains(owner);
  }
}
