package dev.homefree.agent.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Says in which classes the agent may speculate, and notes which options have matched something.
 */
public final class Scope {
  private static final String LIBRARY = "dev/homefree/";

  private final Options options;
  private final Set<String> matched = ConcurrentHashMap.newKeySet();

  public Scope(Options options) {
    this.options = options;
  }

  public static boolean isJdk(Module module) {
    ClassLoader loader = module.getClassLoader();
    String name = module.getName();
    return loader == null
        || loader == ClassLoader.getPlatformClassLoader()
        || (name != null && name.startsWith("jdk.") && module.getLayer() == ModuleLayer.boot());
  }

  /** Returns whether the class is part of the application, as the options have narrowed it. */
  public boolean includes(Module module, String name) {
    boolean chosen =
        options.include().isEmpty() ? !isJdk(module) : matches(options.include(), name);
    ClassLoader loader = module.getClassLoader();
    return !excludes(name)
        && chosen
        && loader != null
        && loader != ClassLoader.getPlatformClassLoader();
  }

  /** The same for a class that is known not to be the JDK's. */
  public boolean includesApplication(String name) {
    return (isWholeApplication() || matches(options.include(), name)) && !excludes(name);
  }

  public boolean isWholeApplication() {
    return options.include().isEmpty();
  }

  /** Returns whether no speculation may enter the class. */
  public boolean excludes(String name) {
    return matches(options.exclude(), name) || isLibrary(name);
  }

  /** The JDK's classes whose sections are elided for included callers. */
  public boolean isSynchronizedCollection(String name) {
    return (name.startsWith("java/util/Collections$Synchronized")
            || name.equals("java/util/Hashtable")
            || Options.covers("java/util/Vector", name)
            || name.equals("java/util/Stack"))
        && !excludes(name);
  }

  /** Returns the names given to {@code include} and {@code exclude} that no class has matched. */
  public List<String> unmatched() {
    List<String> unmatched = new ArrayList<>();
    for (String name : options.include()) {
      if (!matched.contains(name)) {
        unmatched.add("include=" + name.replace('/', '.'));
      }
    }
    for (String name : options.exclude()) {
      if (!matched.contains(name)) {
        unmatched.add("exclude=" + name.replace('/', '.'));
      }
    }
    for (String name : options.monitors()) {
      if (!matched.contains(name)) {
        unmatched.add("monitors=" + name.replace('/', '.'));
      }
    }
    return unmatched;
  }

  /** Notes a class that the JVM has loaded. */
  public void saw(String name) {
    note(options.include(), name);
    note(options.exclude(), name);
    note(options.monitors(), name);
  }

  private void note(List<String> names, String className) {
    for (String name : names) {
      if (Options.covers(name, className) && !matched.contains(name)) {
        matched.add(name);
      }
    }
  }

  private static boolean matches(List<String> names, String className) {
    for (String name : names) {
      if (Options.covers(name, className)) {
        return true;
      }
    }
    return false;
  }

  /** The library speculates by itself, and the agent's machine runs on it. */
  private static boolean isLibrary(String name) {
    return name.startsWith(LIBRARY)
        && (name.indexOf('/', LIBRARY.length()) < 0
            || name.startsWith("internal/", LIBRARY.length())
            || name.startsWith("machine/", LIBRARY.length())
            || name.startsWith("collection/", LIBRARY.length())
            || name.startsWith("agent/", LIBRARY.length()));
  }
}
