package dev.homefree.agent.setup;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The bytecode of loaded classes. Keeping it all would cost too much memory, so a class is read
 * again from its loader and checked against what was defined; only rewritten ones are kept.
 */
public final class ClassFiles {
  /** Per loader and class name: a checksum, or the bytes. Guarded by itself. */
  private static final Map<ClassLoader, Map<String, Object>> DEFINED = new WeakHashMap<>();

  private ClassFiles() {}

  public static void noteDefined(ClassLoader loader, String name, byte[] bytes) {
    recordsOf(loader).put(name, checksum(bytes));
  }

  /** Keeps the code that copies of the class's methods must start from. */
  public static void noteRewritten(ClassLoader loader, String name, byte[] bytes) {
    recordsOf(loader).put(name, bytes);
  }

  /** Returns the class's bytecode, or throws if there is none that is known to be what it runs. */
  public static byte[] of(Class<?> type) throws IOException {
    String name = type.getName().replace('.', '/');
    ClassLoader loader = type.getClassLoader();
    if (isJdkLoader(loader)) {
      return readAll(type.getModule().getResourceAsStream(name.concat(".class")), name);
    }
    Object record = recordsOf(loader).get(name);
    if (record instanceof byte[] rewritten) {
      return rewritten;
    }
    byte[] bytes = read(loader, name);
    if (!Long.valueOf(checksum(bytes)).equals(record)) {
      throw new IOException(name + " was not defined from its class file");
    }
    return bytes;
  }

  /** Reads a class file without loading the class. */
  public static byte[] read(ClassLoader loader, String name) throws IOException {
    return readAll(loader.getResourceAsStream(name.concat(".class")), name);
  }

  public static boolean isJdkLoader(@Nullable ClassLoader loader) {
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  private static byte[] readAll(@Nullable InputStream file, String name) throws IOException {
    if (file == null) {
      throw new FileNotFoundException(name);
    }
    try (file) {
      return file.readAllBytes();
    }
  }

  private static Map<String, Object> recordsOf(ClassLoader loader) {
    synchronized (DEFINED) {
      Map<String, Object> records = DEFINED.get(loader);
      if (records == null) {
        records = new ConcurrentHashMap<>();
        DEFINED.put(loader, records);
      }
      return records;
    }
  }

  private static long checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }
}
