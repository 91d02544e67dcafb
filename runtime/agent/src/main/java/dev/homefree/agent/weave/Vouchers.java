package dev.homefree.agent.weave;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ASM9;

import dev.homefree.agent.setup.ClassFiles;
import dev.homefree.agent.setup.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;

/**
 * Says which classes have had their instances' monitors vouched for. The answer depends only on the
 * options and on class files, so every class that uses such a monitor gets the same one.
 */
final class Vouchers {
  private static final String ANNOTATION = "Ldev/homefree/PrivateMonitor;";

  private static final int MAJOR_VERSION_OFFSET = 6;

  private final Options options;
  private final ClassLoader loader;
  private final Map<String, Boolean> known = new HashMap<>();

  Vouchers(Options options, ClassLoader loader) {
    this.options = options;
    this.loader = loader;
  }

  /** Returns whether the class, or one that it extends, is vouched for. */
  boolean covers(String className) {
    Boolean covered = known.get(className);
    if (covered == null) {
      ClassReader reader = read(className);
      covered =
          reader != null
              && reader.getSuperName() != null
              && (vouchesItself(reader) || covers(reader.getSuperName()));
      known.put(className, covered);
    }
    return covered;
  }

  /**
   * A superclass might use the monitor without knowing, so the class must extend {@code Object}.
   */
  boolean vouchesItself(ClassReader reader) {
    String name = reader.getClassName();
    return options.includes(name)
        && reader.readUnsignedShort(MAJOR_VERSION_OFFSET) >= ClassWeaver.OLDEST_VERSION
        && "java/lang/Object".equals(reader.getSuperName())
        && (reader.getAccess() & ACC_INTERFACE) == 0
        && (options.monitors().contains(name) || isAnnotated(reader))
        && read(name) != null;
  }

  private static boolean isAnnotated(ClassReader reader) {
    List<String> annotations = new ArrayList<>();
    reader.accept(
        new ClassVisitor(ASM9) {
          @Override
          public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            annotations.add(descriptor);
            return null;
          }
        },
        ClassReader.SKIP_CODE);
    return annotations.contains(ANNOTATION);
  }

  private @Nullable ClassReader read(String className) {
    if (className.startsWith("java/") || className.startsWith("[")) {
      return null;
    }
    try {
      return new ClassReader(ClassFiles.read(loader, className));
    } catch (IOException e) {
      return null;
    }
  }
}
