package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.V1_7;

import dev.homefree.agent.report.Site;
import dev.homefree.agent.setup.ClassFiles;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.setup.Privileges;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Weaves one class in two steps. The first replaces its locks and monitors, and other classes may
 * depend on that. The second adds speculative forms of its sections, and can be left out if it
 * fails.
 */
final class ClassWeaver {
  private static final String JDK_LOCK = "java/util/concurrent/locks/ReentrantLock";
  private static final String JDK_READ_WRITE_LOCK =
      "java/util/concurrent/locks/ReentrantReadWriteLock";

  /** Older class files cannot hold {@code invokedynamic}. */
  static final int OLDEST_VERSION = V1_7;

  private final Options options;
  private final ClassLoader loader;
  private final byte[] original;

  ClassWeaver(Options options, ClassLoader loader, byte[] original) {
    this.options = options;
    this.loader = loader;
    this.original = original;
  }

  /** Returns the woven class, or null to leave it as it is. */
  byte @Nullable [] weave() {
    Vouchers vouchers = new Vouchers(options, loader);
    ClassReader reader = new ClassReader(original);
    if (!LockUse.isIn(reader) && !vouchers.vouchesItself(reader)) {
      return null;
    }
    if (!Privileges.seesAgent(loader)) {
      Site.register(reader.getClassName().replace('/', '.'))
          .refuse("its class loader cannot see the agent");
      return null;
    }
    ClassNode type = parse(reader);
    if ((type.version & 0xffff) < OLDEST_VERSION) {
      Site.register(type.name.replace('/', '.')).refuse("its class file is older than Java 7's");
      return null;
    }
    boolean replaced = substituteLocks(type);
    replaced |= new MonitorReplacer(type, loader, vouchers).replace();
    byte[] firstStep = replaced ? write(type) : null;
    if (firstStep != null) {
      ClassFiles.noteRewritten(loader, type.name, firstStep);
      type = parse(new ClassReader(firstStep));
    }
    byte[] secondStep = weaveSections(type);
    return secondStep != null ? secondStep : firstStep;
  }

  private static byte @Nullable [] weaveSections(ClassNode type) {
    List<Site> woven = new ArrayList<>();
    try {
      for (MethodNode method : type.methods) {
        woven.addAll(SectionWeaver.weaveAll(type, method));
      }
      return woven.isEmpty() ? null : write(type);
    } catch (RuntimeException e) {
      for (Site site : woven) {
        site.refuse("the class could not be rewritten: " + e.getMessage());
      }
      return null;
    }
  }

  /**
   * Turns each {@code new ReentrantLock(...)}, but no subclass's {@code super(...)}, into the
   * agent's.
   */
  private boolean substituteLocks(ClassNode type) {
    String exclusive = options.machine() == null ? "ElidingReentrantLock" : "MachineReentrantLock";
    Map<String, String> substitutes =
        Map.of(
            JDK_LOCK,
            "dev/homefree/agent/locks/".concat(exclusive),
            JDK_READ_WRITE_LOCK,
            "dev/homefree/agent/locks/ElidingReadWriteLock");
    boolean changed = false;
    for (MethodNode method : type.methods) {
      if (method.name.equals("<init>") && substitutes.containsKey(type.superName)) {
        continue;
      }
      for (AbstractInsnNode node : method.instructions) {
        if (node.getOpcode() == NEW
            && node instanceof TypeInsnNode allocation
            && substitutes.containsKey(allocation.desc)) {
          allocation.desc = substitutes.get(allocation.desc);
          changed = true;
        } else if (node instanceof MethodInsnNode call && call.name.equals("<init>")) {
          call.owner = substitutes.getOrDefault(call.owner, call.owner);
        }
      }
    }
    return changed;
  }

  static ClassNode parse(ClassReader reader) {
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    return type;
  }

  private static byte[] write(ClassNode type) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  /** Returns {@code com.acme.Bank.deposit(Bank.java:42)} for the report. */
  static String locate(ClassNode type, MethodNode method, AbstractInsnNode at) {
    int line = lineOf(at);
    StringBuilder location =
        new StringBuilder(type.name.replace('/', '.')).append('.').append(method.name).append('(');
    location.append(type.sourceFile == null ? "Unknown Source" : type.sourceFile);
    return (line > 0 ? location.append(':').append(line) : location).append(')').toString();
  }

  /**
   * Returns the instruction's line; for one added before a method's first line, that line; or zero.
   */
  static int lineOf(AbstractInsnNode at) {
    for (AbstractInsnNode node = at; node != null; node = node.getPrevious()) {
      if (node instanceof LineNumberNode line) {
        return line.line;
      }
    }
    for (AbstractInsnNode node = at; node != null; node = node.getNext()) {
      if (node instanceof LineNumberNode line) {
        return line.line;
      }
    }
    return 0;
  }
}
