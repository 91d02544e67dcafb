package dev.homefree.agent.link;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_7;
import static org.objectweb.asm.Opcodes.V1_8;

import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.code.Emitter;
import dev.homefree.agent.code.Flavour;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.code.Instrumenter;
import dev.homefree.agent.code.Trust;
import dev.homefree.agent.code.Unsupported;
import dev.homefree.agent.setup.ClassFiles;
import dev.homefree.agent.setup.Installation;
import dev.homefree.agent.setup.Privileges;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Makes the speculative copy of a method: a static method in a new class beside the original's,
 * which takes the receiver, the arguments and the attempt. The class is not hidden, so that its
 * frames and lines show in stack traces; it reaches private members through method handles.
 */
public final class Copier {
  /** Follows the original's name in the name of a copy's class. */
  public static final String SUFFIX = "$$Homefree";

  private static final String DYNAMIC_SITES = "dynamicSites";
  private static final AtomicInteger NEXT_NUMBER = new AtomicInteger();

  /** Per class, each method's copy or the {@link Unsupported} that says why it has none. */
  private static final ClassValue<Map<List<Object>, Object>> COPIES =
      new ClassValue<>() {
        @Override
        protected Map<List<Object>, Object> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private final Executable original;
  private final Class<?> host;
  private final Flavour flavour;
  private final MethodType type;
  private final boolean isConstructor;

  private Copier(Executable original, Flavour flavour) {
    this.original = original;
    this.host = original.getDeclaringClass();
    this.flavour = flavour;
    this.isConstructor = original instanceof Constructor<?>;
    MethodType declared = Members.typeOf(original);
    this.type =
        (Modifier.isStatic(original.getModifiers())
                ? declared
                : declared.insertParameterTypes(0, host))
            .appendParameterTypes(Speculation.class);
  }

  /** Threads that race may each make a copy; no lock is held while classes load. */
  static MethodHandle copyOf(Executable original, Flavour flavour) throws Unsupported {
    Map<List<Object>, Object> copies = COPIES.get(original.getDeclaringClass());
    List<Object> key = List.of(original, flavour);
    Object known = copies.get(key);
    if (known == null) {
      try {
        known = new Copier(original, flavour).copy();
      } catch (Unsupported e) {
        known = e;
      } catch (IOException e) {
        known = new Unsupported("has no class file");
      } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
        known = new Unsupported("cannot be copied: " + e);
      }
      copies.put(key, known);
    }
    if (known instanceof Unsupported refusal) {
      throw refusal;
    }
    return (MethodHandle) known;
  }

  /** Returns the class whose code a copy's class holds, or else the class itself. */
  static Class<?> hostOf(Class<?> type) throws ClassNotFoundException {
    int suffix = type.getName().indexOf(SUFFIX);
    return suffix < 0
        ? type
        : Class.forName(type.getName().substring(0, suffix), false, type.getClassLoader());
  }

  static InvokeDynamicInsnNode dynamicSite(Class<?> copy, int index)
      throws ReflectiveOperationException {
    return (InvokeDynamicInsnNode) ((List<?>) dynamicSitesOf(copy).getVolatile()).get(index);
  }

  private static VarHandle dynamicSitesOf(Class<?> copy) throws ReflectiveOperationException {
    return Privileges.trusted().findStaticVarHandle(copy, DYNAMIC_SITES, List.class);
  }

  private MethodHandle copy() throws Unsupported, IOException, ReflectiveOperationException {
    String hostName = Members.internalName(host);
    if (!Trust.mayCopy(hostName, ClassFiles.isJdkLoader(host.getClassLoader()))
        || Installation.options().excludes(hostName)
        || (original.getModifiers() & (Modifier.NATIVE | Modifier.ABSTRACT)) != 0) {
      throw new Unsupported("");
    }
    if (Modifier.isSynchronized(original.getModifiers())) {
      throw new Unsupported("is synchronized");
    }
    ClassNode source = readOriginal();
    String name = isConstructor ? "new" : original.getName();
    ClassNode copy = new ClassNode();
    copy.visit(
        V1_8,
        ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC,
        hostName + SUFFIX + NEXT_NUMBER.incrementAndGet(),
        null,
        "java/lang/Object",
        null);
    copy.sourceFile = source.sourceFile;
    copy.visitField(ACC_STATIC, DYNAMIC_SITES, "Ljava/util/List;", null, null);
    MethodNode method =
        new MethodNode(ACC_STATIC, name, type.toMethodDescriptorString(), null, null);
    copy.methods.add(method);
    CopyHost copyHost = new CopyHost(host, flavour);
    instrument(source.methods.get(0), copy.name, method, copyHost);

    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    copy.accept(writer);
    Class<?> defined = Privileges.defineBeside(host, writer.toByteArray());
    // Verifies it now, when a failure only means that the method has no copy.
    Privileges.actingAs(defined).ensureInitialized(defined);
    if (!copyHost.dynamicSites().isEmpty()) {
      dynamicSitesOf(defined).setVolatile(copyHost.dynamicSites());
    }
    return Privileges.trusted().findStatic(defined, name, type);
  }

  /** Returns the host with just the one method. */
  private ClassNode readOriginal() throws IOException, Unsupported {
    String wantedName = isConstructor ? "<init>" : original.getName();
    String wantedDescriptor = Members.typeOf(original).toMethodDescriptorString();
    ClassNode source =
        new ClassNode(ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            return name.equals(wantedName) && descriptor.equals(wantedDescriptor)
                ? super.visitMethod(access, name, descriptor, signature, exceptions)
                : null;
          }
        };
    new ClassReader(ClassFiles.of(host)).accept(source, ClassReader.EXPAND_FRAMES);
    if ((source.version & 0xffff) < V1_7 || source.methods.isEmpty()) {
      throw new Unsupported("is in a class file older than Java 7's");
    }
    return source;
  }

  private void instrument(MethodNode source, String copyName, MethodNode copy, CopyHost copyHost)
      throws Unsupported {
    int lastParameter = (Type.getArgumentsAndReturnSizes(copy.desc) >> 2) - 2;
    int slot = Math.max(source.maxLocals, lastParameter + 1);
    Emitter out = new Emitter(copyName, copy, slot);
    Instrumenter instrumenter =
        new Instrumenter(
            out, copyHost, flavour, Members.internalName(host), slot, List.of(Emitter.SPECULATION));
    out.visitor().visitVarInsn(ALOAD, lastParameter);
    out.visitor().visitVarInsn(ASTORE, slot);
    if (mayRecurse(source)) {
      instrumenter.poll();
    }
    for (AbstractInsnNode node : source.instructions) {
      if (isConstructor && node.getOpcode() == RETURN) {
        // What the JVM does for final fields at the end of a real constructor.
        out.visitor()
            .visitMethodInsn(
                INVOKESTATIC, "java/lang/invoke/VarHandle", "storeStoreFence", "()V", false);
      }
      instrumenter.emit(node);
    }
    for (TryCatchBlockNode handler : source.tryCatchBlocks) {
      // The check lies outside every range, so that an abort leaves the method at once.
      Label check = new Label();
      copy.visitTryCatchBlock(
          instrumenter.label(handler.start), instrumenter.label(handler.end), check, handler.type);
      out.block(check, instrumenter.translate(Frame.at(handler.handler)));
      out.op(DUP);
      out.pass("beforeHandler", "(Ljava/lang/Throwable;)V");
      out.visitor().visitJumpInsn(GOTO, instrumenter.label(handler.handler));
    }
  }

  private static boolean mayRecurse(MethodNode method) {
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof MethodInsnNode call && !Trust.isPure(call)) {
        return true;
      }
    }
    return false;
  }
}
