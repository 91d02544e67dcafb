package dev.homefree.agent.link;

import dev.homefree.agent.setup.ClassFiles;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.List;
import java.util.stream.Stream;

/**
 * An inline cache: the first few receiver classes get a test each, and the rest a table look-up.
 */
final class VirtualSite extends MutableCallSite {
  private static final int MAX_TESTS = 4;

  private static final MethodHandle CHOOSE =
      Handles.virtual(VirtualSite.class, "choose", MethodHandle.class, Object.class);
  private static final MethodHandle HAS_CLASS =
      Handles.ofStatic(VirtualSite.class, "hasClass", boolean.class, Class.class, Object.class);

  private final Class<?> host;
  private final ClassValue<MethodHandle> targets;

  /** Changed under this site's monitor; volatile so that a full cache need not take it. */
  private volatile List<Class<?>> tested = List.of();

  /** Finds what to run on receivers of one class. */
  interface Selector {
    MethodHandle select(Class<?> receiver) throws ReflectiveOperationException;
  }

  VirtualSite(MethodType type, Class<?> host, Selector selector) {
    super(type);
    this.host = host;
    this.targets =
        new ClassValue<>() {
          @Override
          protected MethodHandle computeValue(Class<?> receiver) {
            try {
              return Handles.adapt(selector.select(receiver), type);
            } catch (ReflectiveOperationException e) {
              throw new LinkageError(receiver.getName(), e);
            }
          }
        };
    setTarget(MethodHandles.foldArguments(MethodHandles.exactInvoker(type), CHOOSE.bindTo(this)));
  }

  static boolean hasClass(Class<?> type, Object receiver) {
    return receiver.getClass() == type;
  }

  MethodHandle choose(Object receiver) {
    Class<?> type = receiver.getClass();
    MethodHandle target = targets.get(type);
    if (tested.size() < MAX_TESTS && livesAsLongAsHost(type)) {
      addTest(type, target);
    }
    return target;
  }

  private synchronized void addTest(Class<?> type, MethodHandle target) {
    if (!tested.contains(type)) {
      setTarget(MethodHandles.guardWithTest(HAS_CLASS.bindTo(type), target, getTarget()));
      tested = Stream.concat(tested.stream(), Stream.of(type)).toList();
    }
  }

  /** A test in a copy of {@code TreeMap} must not keep a web application's class loader alive. */
  private boolean livesAsLongAsHost(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return ClassFiles.isJdkLoader(loader)
        || loader == ClassLoader.getSystemClassLoader()
        || loader == host.getClassLoader();
  }
}
