package dev.homefree.agent.weave;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;

import dev.homefree.agent.boot.Attempt;
import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.boot.HotLocks;
import dev.homefree.agent.boot.Peek;
import dev.homefree.agent.code.ClassScan;
import dev.homefree.agent.code.Frame;
import dev.homefree.agent.setup.Messages;
import dev.homefree.agent.setup.Scope;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** Sees every class that is loaded or redefined, and decides what to weave into it. */
public final class Weaver implements ClassFileTransformer {
  private static final String AGENT = "dev/homefree/agent/";
  private static final int MAGIC = 0xCAFEBABE;
  private static final int FIRST_JDK_VERSION = 44;

  private final Instrumentation instrumentation;
  private final Scope scope;
  private final Requests requests;
  private final ClassRecords records = new ClassRecords();
  private final BlindSpots blindSpots = new BlindSpots();
  private final Sites sites;
  private final Set<String> complainedOf = ConcurrentHashMap.newKeySet();

  /** The thread that is retransforming for the agent; volatile since every thread compares it. */
  private volatile @Nullable Thread retransforming;

  /** For that thread alone. */
  private byte @Nullable [] lastGiven;

  public Weaver(Instrumentation instrumentation, Scope scope, Requests requests) {
    this.instrumentation = instrumentation;
    this.scope = scope;
    this.requests = requests;
    this.sites = new Sites(requests);
  }

  /**
   * Starts weaving, and patches the JDK's classes that cannot wait until a lock is contended. The
   * rest of those already loaded are hooked when a monitor needs it.
   */
  public void install() throws ReflectiveOperationException, UnmodifiableClassException {
    Hooks.observe(new JdkObserver(instrumentation, records));
    List<Class<?>> early = new ArrayList<>();
    for (String name : JdkPatches.CLASSES) {
      early.add(Class.forName(name.replace('/', '.')));
    }
    // A hook must not be the first to need these, or it would load classes with a monitor held.
    Class.forName(Peek.class.getName());
    Class.forName(HotLocks.class.getName());
    instrumentation.addTransformer(this, true);
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      String name = loaded.getName().replace('.', '/');
      requests.loaded(name);
      if (scope.isSynchronizedCollection(name) && !records.of(loaded).isHooked()) {
        early.add(loaded);
      }
    }
    reweave(early);
    for (String name : JdkPatches.CLASSES) {
      if (complainedOf.contains(name)) {
        throw new UnsupportedOperationException(name + " cannot be patched");
      }
    }
  }

  /** The agent's own classes lock nothing of the program's. */
  public static boolean isOwn(String name) {
    return name.startsWith(AGENT) || name.startsWith("java/lang/Homefree");
  }

  public ClassRecords records() {
    return records;
  }

  public Sites sites() {
    return sites;
  }

  public BlindSpots blindSpots() {
    return blindSpots;
  }

  /** Weaves loaded classes, again or for the first time. */
  public void reweave(List<Class<?>> classes) throws UnmodifiableClassException {
    for (Class<?> type : classes) {
      records.of(type).hooked = true;
    }
    if (!classes.isEmpty()) {
      retransform(classes.toArray(new Class<?>[0]));
    }
  }

  /**
   * Returns a loaded class's bytecode as the weaver was given it, whatever its source. The JVM only
   * hands that to a retransformation, so one is begun and then made to fail, before it can pause
   * any thread or discard any compiled code.
   */
  public byte @Nullable [] classFileOf(Class<?> type) {
    lastGiven = null;
    try {
      retransform(type, Veto.class);
    } catch (UnmodifiableClassException
        | RuntimeException
        | LinkageError
        | InternalError expected) {
      // Either the veto, or a class that has no bytecode to give.
    }
    byte[] given = lastGiven;
    lastGiven = null;
    return given;
  }

  private void retransform(Class<?>... classes) throws UnmodifiableClassException {
    retransforming = Thread.currentThread();
    try {
      instrumentation.retransformClasses(classes);
    } finally {
      retransforming = null;
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String given,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    boolean ours = retransforming == Thread.currentThread();
    if (ours && redefined == Veto.class) {
      byte[] spoilt = bytes.clone();
      spoilt[new ClassReader(bytes).header + 1] ^= ACC_PUBLIC;
      return spoilt;
    }
    if (given != null && isOwn(given)) {
      return null;
    }
    if (ours && redefined != null) {
      lastGiven = bytes;
    }
    try {
      ClassReader reader = new ClassReader(bytes);
      String name = given != null ? given : reader.getClassName();
      ClassRecord record = records.of(loader, name);
      if (redefined == null) {
        requests.loaded(name);
        record.hooked = true;
      } else if (!ours) {
        requests.redefining(redefined);
        sites.forget(record);
      }
      if (!record.hooked) {
        return null;
      }
      byte[] woven = weave(module, name, record, reader, bytes, redefined == null);
      return loader == null && JdkPatches.CLASSES.contains(name)
          ? JdkPatches.apply(name, woven == null ? bytes : woven)
          : woven;
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      giveUpOn(given == null ? "a class" : given, bytes, e);
      return null;
    }
  }

  private byte @Nullable [] weave(
      Module module,
      String name,
      ClassRecord record,
      ClassReader reader,
      byte[] bytes,
      boolean loading) {
    ClassLoader loader = module.getClassLoader();
    record.collection = loader == null && scope.isSynchronizedCollection(name);
    boolean elides = record.collection || scope.includes(module, name);
    ClassScan scan = new ClassScan(reader, bytes, elides, record.lockingCallees());
    if (scan.isEmpty() || scan.isWoven() || name.equals(Frame.OBJECT)) {
      return null;
    }
    if (scan.waitsByHandle()) {
      blindSpots.add(Set.of(Frame.OBJECT), name);
    }
    if (!seesHooks(loader)) {
      blindSpots.add(Set.of(Frame.OBJECT), name);
      return null;
    }
    ClassWeaver weaver = new ClassWeaver(reader, scan, record, sites, elides, loading);
    byte[] woven = weaver.weave();
    blindSpots.add(weaver.unhooked(), name);
    return woven;
  }

  /**
   * A sandbox may hide even classes of {@code java.lang}. Asking now also spares woven code a call
   * to the loader with a monitor held.
   */
  private boolean seesHooks(@Nullable ClassLoader loader) {
    if (isBuiltIn(loader)) {
      return true;
    }
    Boolean known = records.seesHooks(requireNonNull(loader));
    if (known != null) {
      return known;
    }
    boolean sees = true;
    for (Class<?> needed : List.of(Hooks.class, Attempt.class, MethodHandle.class, Objects.class)) {
      try {
        sees &= Class.forName(needed.getName(), false, loader) == needed;
      } catch (ClassNotFoundException | RuntimeException | LinkageError e) {
        sees = false;
      }
    }
    records.noteSeesHooks(loader, sees);
    // The JVM shows no transformer the classes that the loader's code has just needed.
    blindSpots.noteLapse();
    return sees;
  }

  private static boolean isBuiltIn(@Nullable ClassLoader loader) {
    return loader == null
        || (loader.getClass().getClassLoader() == null && isBuiltIn(loader.getParent()));
  }

  private void giveUpOn(String name, byte[] bytes, Throwable why) {
    if (!isLoadable(bytes)) {
      return;
    }
    blindSpots.add(Set.of(Frame.OBJECT), name);
    if (!(why instanceof VirtualMachineError) && complainedOf.add(name)) {
      Messages.warn(
          "cannot read "
              + name.replace('/', '.')
              + " ("
              + why
              + "), so it stays as it is, and no monitor will be elided");
    }
  }

  /** Returns false for bytes that the JVM is about to refuse with a message of its own. */
  private static boolean isLoadable(byte[] bytes) {
    ByteBuffer header = ByteBuffer.wrap(bytes);
    return bytes.length > 2 * Integer.BYTES
        && header.getInt(0) == MAGIC
        && header.getChar(6) <= FIRST_JDK_VERSION + Runtime.version().feature();
  }
}
