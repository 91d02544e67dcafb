package dev.homefree.bench.own;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.UsageException;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A class of the user's, by where to find it, so that a timed JVM can load it too. */
public record UserClass(String className, List<String> classPath) implements Serializable {
  private static final Map<List<String>, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  /** What rows call it. */
  public String name() {
    return className.substring(
        Math.max(className.lastIndexOf('.'), className.lastIndexOf('$')) + 1);
  }

  public boolean is(Class<?> role) {
    return load()
        .filter(type -> role.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers()))
        .isPresent();
  }

  Optional<Class<?>> load() {
    try {
      return Optional.of(
          Class.forName(
              className, false, LOADERS.computeIfAbsent(classPath, UserClass::newLoader)));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (LinkageError e) {
      throw new UsageException(className + " cannot be loaded: " + e);
    }
  }

  public <T> T newInstance(Class<T> role) {
    try {
      Constructor<?> constructor = load().orElseThrow().getDeclaredConstructor();
      constructor.setAccessible(true);
      return role.cast(constructor.newInstance());
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw new UsageException(describe(requireNonNull(e.getCause())));
    } catch (ReflectiveOperationException e) {
      throw new UsageException(className + " needs a constructor that takes no arguments");
    }
  }

  /** Says in one line what it threw, and where. */
  public String describe(Throwable thrown) {
    String outermost = className.split("\\$", -1)[0];
    return name()
        + " threw "
        + thrown
        + Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith(outermost))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
  }

  private static ClassLoader newLoader(List<String> classPath) {
    URL[] urls = new URL[classPath.size()];
    for (int entry = 0; entry < urls.length; entry++) {
      try {
        urls[entry] = Path.of(classPath.get(entry)).toUri().toURL();
      } catch (MalformedURLException e) {
        throw new UsageException("--class-path cannot use " + classPath.get(entry));
      }
    }
    return new URLClassLoader(urls, UserClass.class.getClassLoader());
  }
}
