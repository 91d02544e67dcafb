package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.collection.TxTreeMap;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.agrona.concurrent.IdleStrategy;
import org.junit.jupiter.api.Test;

/** An application pays for none of the simulator. */
class LoadedClassesTest {
  /** Uses a lock, a collection and a parallel loop. */
  public static final class Application implements Callable<Long> {
    @Override
    public Long call() {
      ElidedLock lock = new ElidedLock();
      TxTreeMap<Integer, Integer> map = new TxTreeMap<>();
      lock.run(tx -> map.put(tx, 1, 2));
      TxLong total = new TxLong(0);
      SpeculativeLoop.builder()
          .threads(2)
          .epochSize(4)
          .build()
          .forRange(0, 100, (epoch, i) -> total.set(epoch, total.get(epoch) + i));
      return lock.report().isEmpty() ? 0L : lock.call(tx -> total.get(tx) + map.get(tx, 1));
    }
  }

  private static URL homeOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  @Test
  void theFastWingLoadsNoClassOfTheMachine() throws Exception {
    Set<String> loaded = ConcurrentHashMap.newKeySet();
    URL[] path = {homeOf(ElidedLock.class), homeOf(Application.class), homeOf(IdleStrategy.class)};
    try (URLClassLoader loader =
        new URLClassLoader(path, ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            loaded.add(name);
            return super.findClass(name);
          }
        }) {
      Object application =
          loader.loadClass(Application.class.getName()).getConstructor().newInstance();

      assertThat(((Callable<?>) application).call()).isEqualTo(4952L);
    }
    assertThat(loaded)
        .anyMatch(name -> name.contains(".fast.loop."))
        .noneMatch(name -> name.contains(".machine."));
  }
}
