package dev.homefree.agent.copy;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.homefree.agent.code.ClassInfo;
import dev.homefree.agent.setup.Privileges;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The JVM's rules for resolving and selecting members. They are applied to class files, since
 * reflection fails on a class if any of its members mentions one that is absent.
 */
final class Members {
  private static final MethodHandle OFFSET =
      Privileges.unsafe("objectFieldOffset", long.class, Class.class, String.class);
  private static final MethodHandle STATIC_OFFSET =
      Privileges.unsafe("staticFieldOffset", long.class, Field.class);

  private final ClassFiles files;

  Members(ClassFiles files) {
    this.files = files;
  }

  Member field(Class<?> host, FieldInsnNode access) throws Uncopyable {
    Member field = findField(Classes.name(host, access.owner), access.name, access.desc);
    boolean isStatic = access.getOpcode() == GETSTATIC || access.getOpcode() == PUTSTATIC;
    return checked(host, field, isStatic, "uses " + ClassInfo.label(access.owner, access.name));
  }

  private @Nullable Member findField(@Nullable Class<?> type, String name, String descriptor)
      throws Uncopyable {
    if (type == null) {
      return null;
    }
    for (FieldNode field : files.outlineOf(type).fields) {
      if (field.name.equals(name) && field.desc.equals(descriptor)) {
        return new Member(type, name, descriptor, field.access);
      }
    }
    for (Class<?> contract : type.getInterfaces()) {
      Member constant = findField(contract, name, descriptor);
      if (constant != null) {
        return constant;
      }
    }
    return findField(type.getSuperclass(), name, descriptor);
  }

  /** A static field's base is the class that holds it. */
  long offsetOf(Member field) throws Uncopyable {
    // Obfuscators give several fields one name, and the JDK looks them up by name alone.
    if (files.outlineOf(field.holder()).fields.stream()
            .filter(f -> f.name.equals(field.name()))
            .count()
        == 1) {
      try {
        return field.has(ACC_STATIC)
            ? (long) STATIC_OFFSET.invokeExact(field.holder().getDeclaredField(field.name()))
            : (long) OFFSET.invokeExact(field.holder(), field.name());
      } catch (Throwable hiddenOrUnloadable) {
        // Refused below.
      }
    }
    throw new Uncopyable("uses " + field.label() + ", which cannot be located");
  }

  /** Returns the method that a call names. */
  Member method(Class<?> host, int opcode, Class<?> owner, String name, String descriptor)
      throws Uncopyable {
    Member found;
    if (name.equals("<init>")) {
      found = declared(owner, name, descriptor);
    } else {
      // A super call starts looking at the direct superclass, whichever ancestor it names.
      boolean isSuperCall =
          opcode == INVOKESPECIAL && owner != host && !owner.isInterface() && !host.isInterface();
      found = resolve(isSuperCall ? requireNonNull(host.getSuperclass()) : owner, name, descriptor);
    }
    String use = "calls " + ClassInfo.label(Classes.nameOf(owner), name);
    return checked(host, found, opcode == INVOKESTATIC, use);
  }

  @Nullable Member resolve(Class<?> owner, String name, String descriptor) throws Uncopyable {
    for (Class<?> at = owner; at != null; at = at.getSuperclass()) {
      Member method = declared(at, name, descriptor);
      if (method != null) {
        return method;
      }
    }
    Member ofObject = owner.isInterface() ? declared(Object.class, name, descriptor) : null;
    if (ofObject != null && ofObject.has(ACC_PUBLIC)) {
      return ofObject;
    }
    List<Member> inherited = fromInterfaces(owner, name, descriptor);
    List<Member> defaults = withCode(inherited);
    return defaults.size() == 1
        ? defaults.get(0)
        : inherited.isEmpty() ? null : abstractOf(inherited.get(0));
  }

  private static Member abstractOf(Member method) {
    return new Member(
        method.holder(), method.name(), method.descriptor(), method.access() | ACC_ABSTRACT);
  }

  /**
   * Returns what a virtual call of {@code resolved} runs, on a class that is not hidden or does not
   * override it.
   */
  Member select(Member resolved, Class<?> receiver) throws Uncopyable {
    if (resolved.holder().isAssignableFrom(receiver)) {
      for (Class<?> at = receiver; at != null; at = at.getSuperclass()) {
        Member method = declared(at, resolved.name(), resolved.descriptor());
        if (method != null && !method.has(ACC_PRIVATE | ACC_STATIC)) {
          if (resolved.holder().isInterface()
              ? method.has(ACC_PUBLIC)
              : resolved.has(ACC_PUBLIC | ACC_PROTECTED)
                  || Classes.inSamePackage(at, resolved.holder())) {
            return method;
          }
          throw unusual(resolved);
        }
      }
      List<Member> defaults =
          withCode(fromInterfaces(receiver, resolved.name(), resolved.descriptor()));
      if (defaults.size() == 1) {
        return defaults.get(0);
      }
    }
    throw unusual(resolved);
  }

  private static Uncopyable unusual(Member resolved) {
    return new Uncopyable("calls " + resolved.label() + ", which is overridden in an unusual way");
  }

  private static List<Member> withCode(List<Member> methods) {
    return methods.stream().filter(method -> !method.has(ACC_ABSTRACT)).toList();
  }

  /** Returns the maximally specific methods of the class's interfaces. */
  private List<Member> fromInterfaces(Class<?> type, String name, String descriptor)
      throws Uncopyable {
    Set<Class<?>> contracts = new LinkedHashSet<>();
    addInterfaces(type, contracts);
    List<Member> found = new ArrayList<>();
    for (Class<?> contract : contracts) {
      Member method = declared(contract, name, descriptor);
      if (method != null && !method.has(ACC_PRIVATE | ACC_STATIC)) {
        found.add(method);
      }
    }
    return found.stream()
        .filter(
            one ->
                found.stream()
                    .noneMatch(
                        other ->
                            other.holder() != one.holder()
                                && one.holder().isAssignableFrom(other.holder())))
        .toList();
  }

  private static void addInterfaces(@Nullable Class<?> type, Set<Class<?>> contracts) {
    if (type != null) {
      for (Class<?> contract : type.getInterfaces()) {
        contracts.add(contract);
        addInterfaces(contract, contracts);
      }
      addInterfaces(type.getSuperclass(), contracts);
    }
  }

  private @Nullable Member declared(Class<?> type, String name, String descriptor)
      throws Uncopyable {
    if (type.isArray() || type.isHidden()) {
      return null;
    }
    for (MethodNode method : files.outlineOf(type).methods) {
      if (method.name.equals(name) && method.desc.equals(descriptor)) {
        return new Member(type, name, descriptor, method.access);
      }
    }
    return null;
  }

  /** Returns whether an object of the class has a field that is not final. */
  boolean isMutable(@Nullable Class<?> type) throws Uncopyable {
    return type != null
        && (files.outlineOf(type).fields.stream()
                .anyMatch(f -> (f.access & (ACC_STATIC | ACC_FINAL)) == 0)
            || isMutable(type.getSuperclass()));
  }

  /** Refuses what would be a linkage error in the original, which is then left to throw it. */
  private static Member checked(
      Class<?> host, @Nullable Member member, boolean isStatic, String use) throws Uncopyable {
    if (member == null
        || member.has(ACC_STATIC) != isStatic
        || !(isOpenToNestmates(host, member)
            || (member.has(ACC_PROTECTED) && member.holder().isAssignableFrom(host)))) {
      throw new Uncopyable(use);
    }
    return member;
  }

  /** Returns whether a copy of {@code host}'s code may use the member directly. */
  static boolean isOpenToNestmates(Class<?> host, Member member) {
    return member.has(ACC_PUBLIC)
        || (member.has(ACC_PRIVATE)
            ? host.isNestmateOf(member.holder())
            : Classes.inSamePackage(host, member.holder()));
  }
}
