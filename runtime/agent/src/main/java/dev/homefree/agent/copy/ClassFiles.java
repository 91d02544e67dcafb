package dev.homefree.agent.copy;

import static org.objectweb.asm.Opcodes.ASM9;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.code.Methods;
import dev.homefree.agent.weave.Weaver;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** The bytecode of loaded classes, as it now stands. */
final class ClassFiles {
  /** A class file, and its members without their code. */
  record Parsed(ClassReader reader, ClassNode outline) {}

  private final Weaver weaver;

  /** Every class that a copy may depend on. Guarded by this, which is never held for long. */
  private final Map<Class<?>, SoftReference<Parsed>> read = new WeakHashMap<>();

  ClassFiles(Weaver weaver) {
    this.weaver = weaver;
  }

  /** Forgets the class, and returns whether it had been read. */
  synchronized boolean forget(Class<?> type) {
    return read.remove(type) != null;
  }

  boolean isAltered(Class<?> type) {
    return weaver.records().of(type).isAltered();
  }

  ClassNode outlineOf(Class<?> type) throws Uncopyable {
    return parsed(type).outline();
  }

  /** Returns a method as it is analysed: with no subroutines, and not synchronized. */
  MethodNode codeOf(Class<?> type, String wanted, String descriptor)
      throws Uncopyable, AnalyzerException {
    ClassReader reader = parsed(type).reader();
    if (isAltered(type)) {
      throw new Uncopyable("calls into " + type.getName() + ", which another agent has changed");
    }
    ClassNode one =
        new ClassNode(ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String method,
              String desc,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            return method.equals(wanted) && desc.equals(descriptor)
                ? super.visitMethod(access, method, desc, signature, exceptions)
                : null;
          }
        };
    reader.accept(one, ClassReader.EXPAND_FRAMES);
    if (one.methods.isEmpty()) {
      throw new Uncopyable("is in a class that has been redefined");
    }
    return Methods.copyOf(one.methods.get(0));
  }

  ClassInfo infoOf(Class<?> type) throws Uncopyable {
    return ClassInfo.of(parsed(type).reader());
  }

  private Parsed parsed(Class<?> type) throws Uncopyable {
    SoftReference<Parsed> placeholder = new SoftReference<>(null);
    synchronized (this) {
      Parsed known = read.getOrDefault(type, placeholder).get();
      if (known != null) {
        return known;
      }
      read.put(type, placeholder);
    }
    byte[] bytes = weaver.classFileOf(type);
    if (bytes == null) {
      throw new Uncopyable("uses " + type.getName() + ", which has no bytecode");
    }
    ClassReader reader = new ClassReader(bytes);
    ClassNode outline = new ClassNode();
    reader.accept(outline, ClassReader.SKIP_CODE);
    Parsed parsed = new Parsed(reader, outline);
    synchronized (this) {
      // Unless it has been redefined meanwhile.
      read.replace(type, placeholder, new SoftReference<>(parsed));
    }
    return parsed;
  }
}
