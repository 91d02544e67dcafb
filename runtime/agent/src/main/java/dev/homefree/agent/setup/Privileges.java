package dev.homefree.agent.setup;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.util.Enumeration;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/**
 * The access that the agent needs: to define classes in {@code java.lang}, and to act as any class.
 */
public final class Privileges {
  private static final String BOOT_CLASSES = "java/lang/Homefree";
  private static final String OPENER = "dev/homefree/agent/setup/Opener.class";

  /** Set once in {@code premain}; volatile for threads that another agent started earlier. */
  private static volatile MethodHandles.@Nullable Lookup trusted;

  private Privileges() {}

  public static boolean areTaken() {
    return trusted != null;
  }

  /** Must come before any class that mentions a boot class is used. */
  public static void take(Instrumentation instrumentation) throws Exception {
    URL self = Privileges.class.getProtectionDomain().getCodeSource().getLocation();
    try (JarFile jar = new JarFile(new File(self.toURI()), false)) {
      Class<?> type = new IsolatedLoader().define(read(jar, jar.getJarEntry(OPENER)));
      instrumentation.redefineModule(
          Object.class.getModule(),
          Set.of(),
          Map.of("jdk.internal.misc", Set.of(type.getModule())),
          Map.of(),
          Set.of(),
          Map.of());
      @SuppressWarnings("unchecked") // It is an Opener, of another loader.
      var opener = (Function<byte @Nullable [], Object>) type.getConstructor().newInstance();
      for (Enumeration<JarEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
        JarEntry entry = entries.nextElement();
        if (entry.getName().startsWith(BOOT_CLASSES)) {
          requireNonNull(opener.apply(read(jar, entry)));
        }
      }
      trusted = (MethodHandles.Lookup) opener.apply(null);
    }
  }

  public static MethodHandles.Lookup trusted() {
    return requireNonNull(trusted, "the agent is not installed");
  }

  /** Returns a lookup with exactly the rights of {@code type}'s own code. */
  public static MethodHandles.Lookup actingAs(Class<?> type) {
    return trusted().in(type);
  }

  /** Returns a bound method of the JDK's internal {@code Unsafe}. */
  public static MethodHandle unsafe(String name, Class<?> result, Class<?>... parameters) {
    try {
      Class<?> unsafe = Class.forName("jdk.internal.misc.Unsafe");
      return trusted()
          .findVirtual(unsafe, name, MethodType.methodType(result, parameters))
          .bindTo(trusted().findStaticVarHandle(unsafe, "theUnsafe", unsafe).get());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Unsafe." + name, e);
    }
  }

  private static byte[] read(JarFile jar, JarEntry entry) throws IOException {
    try (InputStream in = jar.getInputStream(entry)) {
      return in.readNBytes((int) entry.getSize());
    }
  }

  private static final class IsolatedLoader extends ClassLoader {
    IsolatedLoader() {
      super(null);
    }

    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }
}
