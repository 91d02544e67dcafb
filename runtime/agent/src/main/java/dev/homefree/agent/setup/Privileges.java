package dev.homefree.agent.setup;

import dev.homefree.Tx;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The access that speculative copies need: to act as any class, and to make an object without
 * running its constructor. Initializing this class also makes the agent's run-time support
 * reachable, so it must come before any use of that.
 */
public final class Privileges {
  private static final String SPECULATION = "dev.homefree.agent.boot.Speculation";

  private static final MethodHandles.Lookup TRUSTED;
  private static final Class<?> UNSAFE_TYPE;
  private static final Object UNSAFE;
  private static final Class<?> BOOT_CLASS;

  static {
    try {
      TRUSTED = obtainTrustedLookup(Installation.instrumentation());
      UNSAFE_TYPE = Class.forName("jdk.internal.misc.Unsafe");
      UNSAFE = (Object) TRUSTED.findStaticGetter(UNSAFE_TYPE, "theUnsafe", UNSAFE_TYPE).invoke();
      BOOT_CLASS = defineInBootLoader(SPECULATION);
      exportLibraryInternals(Installation.instrumentation());
    } catch (Throwable e) {
      throw new LinkageError("this JVM does not give the agent the access it needs", e);
    }
  }

  private Privileges() {}

  public static MethodHandles.Lookup trusted() {
    return TRUSTED;
  }

  /** Returns a lookup with exactly the rights of {@code type}'s own code. */
  public static MethodHandles.Lookup actingAs(Class<?> type) {
    return TRUSTED.in(type);
  }

  /** Returns a bound method of the JDK's internal {@code Unsafe}. */
  public static MethodHandle unsafe(String name, Class<?> result, Class<?>... parameters) {
    try {
      return TRUSTED
          .findVirtual(UNSAFE_TYPE, name, MethodType.methodType(result, parameters))
          .bindTo(UNSAFE);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Unsafe." + name, e);
    }
  }

  /** Returns whether classes of this loader can link to the agent. Some loaders do not delegate. */
  public static boolean seesAgent(ClassLoader loader) {
    return sees(loader, BOOT_CLASS) && sees(loader, Privileges.class);
  }

  /** Defines a class beside {@code host}, able to link to the boot class if the loader allows. */
  public static Class<?> defineBeside(Class<?> host, byte[] bytes)
      throws ReflectiveOperationException {
    if (!sees(host.getClassLoader(), BOOT_CLASS)) {
      throw new ClassNotFoundException(SPECULATION);
    }
    if (!host.getModule().canRead(BOOT_CLASS.getModule())) {
      Installation.instrumentation()
          .redefineModule(
              host.getModule(),
              Set.of(BOOT_CLASS.getModule()),
              Map.of(),
              Map.of(),
              Set.of(),
              Map.of());
    }
    return actingAs(host).defineClass(bytes);
  }

  private static boolean sees(@Nullable ClassLoader loader, Class<?> type) {
    try {
      return Class.forName(type.getName(), false, loader) == type;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static MethodHandles.Lookup obtainTrustedLookup(Instrumentation instrumentation)
      throws Exception {
    Class<?> opener = new IsolatedLoader().define(classFile("dev.homefree.agent.setup.Opener"));
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of(),
        Map.of("java.lang.invoke", Set.of(opener.getModule())),
        Set.of(),
        Map.of());
    return (MethodHandles.Lookup) ((Callable<?>) opener.getConstructor().newInstance()).call();
  }

  /** Extending the boot class path would do too, but the JVM warns and turns off class sharing. */
  private static Class<?> defineInBootLoader(String name) throws Throwable {
    byte[] bytes = classFile(name);
    MethodHandle define =
        unsafe(
            "defineClass",
            Class.class,
            String.class,
            byte[].class,
            int.class,
            int.class,
            ClassLoader.class,
            ProtectionDomain.class);
    return (Class<?>)
        define.invokeExact(
            name, bytes, 0, bytes.length, (ClassLoader) null, (ProtectionDomain) null);
  }

  /** If the application has the library on its module path, that copy is the one the agent gets. */
  private static void exportLibraryInternals(Instrumentation instrumentation) {
    Module library = Tx.class.getModule();
    if (library.isNamed()) {
      Map<String, Set<Module>> exports = new HashMap<>();
      for (String name : library.getPackages()) {
        exports.put(name, Set.of(Privileges.class.getModule()));
      }
      instrumentation.redefineModule(library, Set.of(), exports, Map.of(), Set.of(), Map.of());
    }
  }

  private static byte[] classFile(String name) throws IOException {
    return ClassFiles.read(Privileges.class.getClassLoader(), name.replace('.', '/'));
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
