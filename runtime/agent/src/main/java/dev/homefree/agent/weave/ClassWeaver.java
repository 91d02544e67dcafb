package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ASM9;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.ClassScan;
import dev.homefree.agent.code.LockedTypes;
import dev.homefree.agent.code.Opening;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Weaves one class. Methods that have nothing to do with locks are copied byte for byte. */
final class ClassWeaver extends ClassVisitor {
  private final ClassReader reader;
  private final ClassWriter writer;
  private final ClassInfo host;
  private final ClassScan scan;
  private final ClassRecord record;
  private final Sites sites;
  private final boolean elides;
  private final boolean loading;

  private final Set<String> converted = new HashSet<>();
  private final Set<String> unhooked = new HashSet<>();
  private @Nullable String file;
  private int methods;

  /**
   * Prepares to weave.
   *
   * @param loading whether the class is new. Otherwise its modifiers must stay as they now are
   */
  ClassWeaver(
      ClassReader reader,
      ClassScan scan,
      ClassRecord record,
      Sites sites,
      boolean elides,
      boolean loading) {
    super(ASM9);
    this.reader = reader;
    this.writer = new ClassWriter(reader, 0);
    this.cv = writer;
    this.host = ClassInfo.of(reader);
    this.scan = scan;
    this.record = record;
    this.sites = sites;
    this.elides = elides;
    this.loading = loading;
  }

  byte[] weave() {
    reader.accept(this, ClassReader.EXPAND_FRAMES);
    byte[] woven = writer.toByteArray();
    if (loading && !converted.isEmpty()) {
      // An earlier class of this name may live on, if this one is a duplicate that will be refused.
      converted.addAll(record.converted);
      record.converted = converted;
    }
    return woven;
  }

  /** Returns the types, as in {@link LockedTypes}, that the class still locks with no hook. */
  Set<String> unhooked() {
    return unhooked;
  }

  ClassInfo host() {
    return host;
  }

  ClassRecord record() {
    return record;
  }

  boolean elides() {
    return elides;
  }

  boolean isHelper(MethodNode caller, MethodInsnNode call) {
    return record.openingOf(caller.name, call.name) == Opening.HELPER
        && !call.owner.startsWith("java/");
  }

  WovenSite site(
      MethodNode method, int ordinal, int line, Opening opening, boolean blocks, String contract) {
    Place place = new Place(host.name(), method.name, method.desc, ordinal, file, line);
    return sites.at(record, place, opening, blocks, contract);
  }

  @Override
  public void visitSource(@Nullable String source, @Nullable String debug) {
    file = source;
    super.visitSource(source, debug);
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    if (!scan.matters(methods++)) {
      return super.visitMethod(access, name, descriptor, signature, exceptions);
    }
    return new MethodNode(ASM9, access, name, descriptor, signature, exceptions) {
      @Override
      public void visitEnd() {
        try {
          MethodNode woven = woven(this);
          woven.instructions.resetLabels();
          woven.accept(writer);
        } catch (AnalyzerException e) {
          throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
      }
    };
  }

  private MethodNode woven(MethodNode method) throws AnalyzerException {
    if (method.name.equals("<clinit>")) {
      // The JVM ignores the flag there.
      method.access &= ~ACC_SYNCHRONIZED;
    }
    boolean converts =
        (method.access & (ACC_SYNCHRONIZED | ACC_NATIVE)) == ACC_SYNCHRONIZED
            && (loading
                ? elides && MethodWeaver.canConvert(method)
                : record.wasConverted(method.name, method.desc));
    MethodNode woven =
        method.instructions.size() == 0 ? null : new MethodWeaver(this, method, converts).weave();
    if (woven == null) {
      unhooked.addAll(LockedTypes.of(host, method, null));
      return method;
    }
    if (converts) {
      converted.add(method.name + method.desc);
    }
    return woven;
  }
}
