package programs;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Runs woven code in a class loader of its own, then drops the loader. */
public final class Unloading {
  private Unloading() {}

  /** Its own key type makes the JDK's copies call back into the loader. */
  public static final class Plugin implements Runnable, Comparable<Plugin> {
    private final Lock lock = new ReentrantLock();

    @Override
    public int compareTo(Plugin other) {
      return 0;
    }

    @Override
    public void run() {
      Map<Plugin, String> map = new TreeMap<>(Map.of(this, "found"));
      for (int i = 0; i < 10; i++) {
        lock.lock();
        try {
          map.get(this);
        } finally {
          lock.unlock();
        }
      }
    }
  }

  private static WeakReference<?> runPlugin(URL classes, ClassLoader parent) throws Exception {
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {classes}, parent) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null
                ? loaded
                : name.startsWith("programs.") ? findClass(name) : super.loadClass(name, resolve);
          }
        }) {
      ((Runnable) loader.loadClass(Plugin.class.getName()).getConstructor().newInstance()).run();
      return new WeakReference<>(loader);
    }
  }

  public static void main(String[] args) throws Exception {
    URL classes = Unloading.class.getProtectionDomain().getCodeSource().getLocation();
    runPlugin(classes, null);
    WeakReference<?> loader = runPlugin(classes, ClassLoader.getSystemClassLoader());
    for (int i = 0; i < 100 && loader.get() != null; i++) {
      System.gc();
      Thread.sleep(10);
    }
    System.out.println(loader.get() == null ? "collected" : "leaked");
  }
}
