package programs;

import static programs.Stage.warm;

import java.io.InputStream;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;

/** A section whose callee is changed by another agent, which is nested here. */
public final class Patched {

  private Patched() {}

  static final class Callee {
    private final String suffix = String.valueOf('!');

    String word() {
      return "as-built".concat(suffix);
    }
  }

  /** The other agent. */
  public static final class Patch implements ClassFileTransformer {
    static Instrumentation instrumentation;

    /** Takes {@code once} or {@code repeatably} to patch the callee as it loads, or else waits. */
    public static void premain(String when, Instrumentation given) {
      instrumentation = given;
      if (!when.equals("later")) {
        given.addTransformer(new Patch(), when.equals("repeatably"));
      }
    }

    @Override
    public byte[] transform(
        ClassLoader loader,
        String name,
        Class<?> redefined,
        ProtectionDomain domain,
        byte[] bytes) {
      return "programs/Patched$Callee".equals(name) ? patch(bytes) : null;
    }
  }

  private static byte[] patch(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1)
        .replace("as-built", "replaced")
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  private static synchronized String section(Callee callee) {
    return callee.word();
  }

  public static void main(String[] args) throws Exception {
    Callee callee = new Callee();
    System.out.println(warm(() -> section(callee)));
    if (args[0].equals("retransform")) {
      Patch patch = new Patch();
      Patch.instrumentation.addTransformer(patch, true);
      Patch.instrumentation.retransformClasses(Callee.class, Patched.class);
      Patch.instrumentation.removeTransformer(patch);
    } else if (args[0].equals("redefine")) {
      try (InputStream file = Callee.class.getResourceAsStream("Patched$Callee.class")) {
        Patch.instrumentation.redefineClasses(
            new ClassDefinition(Callee.class, patch(file.readAllBytes())));
      }
    }
    System.out.println(section(callee) + " " + warm(() -> section(callee)));
  }
}
