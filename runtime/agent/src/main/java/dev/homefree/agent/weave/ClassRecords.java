package dev.homefree.agent.weave;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The records of all classes, by loader. */
public final class ClassRecords {
  private static final class OfLoader {
    final WeakReference<Module> loader;
    final Map<String, ClassRecord> byName = new HashMap<>();

    /** Null until it has been asked. */
    @Nullable Boolean seesHooks;

    OfLoader(Module loader) {
      this.loader = new WeakReference<>(loader);
    }
  }

  /**
   * Guarded by this. The key is a module, since a loader's {@code hashCode} is the program's code.
   */
  private final Map<Module, OfLoader> loaders = new WeakHashMap<>();

  public synchronized ClassRecord of(@Nullable ClassLoader loader, String name) {
    OfLoader classes = classesOf(loader);
    ClassRecord record = classes.byName.get(name);
    if (record == null) {
      record = new ClassRecord(classes.loader, name);
      classes.byName.put(name, record);
    }
    return record;
  }

  public ClassRecord of(Class<?> type) {
    return of(type.getClassLoader(), type.getName().replace('.', '/'));
  }

  synchronized @Nullable Boolean seesHooks(ClassLoader loader) {
    return classesOf(loader).seesHooks;
  }

  synchronized void noteSeesHooks(ClassLoader loader, boolean sees) {
    classesOf(loader).seesHooks = sees;
  }

  private OfLoader classesOf(@Nullable ClassLoader loader) {
    Module key = loader == null ? Object.class.getModule() : loader.getUnnamedModule();
    OfLoader classes = loaders.get(key);
    if (classes == null) {
      classes = new OfLoader(key);
      loaders.put(key, classes);
    }
    return classes;
  }
}
