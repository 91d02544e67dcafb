package dev.homefree.agent.code;

import org.objectweb.asm.ClassReader;

/**
 * The class that a method is in.
 *
 * @param version its class file's major version
 */
public record ClassInfo(String name, int version) {
  private static final int MAJOR_VERSION_AT = 6;

  public static ClassInfo of(ClassReader reader) {
    return new ClassInfo(reader.getClassName(), reader.readUnsignedShort(MAJOR_VERSION_AT));
  }

  /** Returns {@code TreeMap.put} for a report. */
  public static String label(String owner, String member) {
    return owner.substring(owner.lastIndexOf('/') + 1) + "." + member;
  }
}
