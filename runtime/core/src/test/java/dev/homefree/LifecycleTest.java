package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import dev.homefree.testing.Garbage;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.agrona.concurrent.IdleStrategy;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.junit.jupiter.api.Test;

/** The library leaves nothing behind in threads that outlive its users. */
class LifecycleTest {
  /** Loaded, with the library, by a loader of its own. */
  public static final class Application implements Runnable {
    @Override
    public void run() {
      TxLong cell = new TxLong(0);
      new ElidedLock().run(tx -> cell.set(tx, 1));
      new ElidedReadWriteLock().readLock().run(cell::get);
      Machine.builder().build().newLock(Scheme.HLE, BaseLock.mcs()).run(tx -> cell.set(tx, 2));
    }
  }

  @Test
  void aClassLoaderCanBeCollectedWhilePoolThreadsLiveOn() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    try {
      WeakReference<?> loader = runInOwnLoader(pool);

      Garbage.awaitCollected(loader);
      assertThat(pool.submit(() -> "alive").get()).isEqualTo("alive");
    } finally {
      pool.shutdown();
    }
  }

  private static WeakReference<?> runInOwnLoader(ExecutorService pool) throws Exception {
    URL[] path =
        Stream.of(
                Application.class,
                ElidedLock.class,
                IdleStrategy.class,
                MpscUnboundedAtomicArrayQueue.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Class<?> application = loader.loadClass(Application.class.getName());
      pool.submit((Runnable) application.getConstructor().newInstance()).get();
      return new WeakReference<>(loader);
    }
  }

  @Test
  void shortLivedThreadsAreCountedAndForgotten() throws InterruptedException {
    int threads = 10_000;
    TxLong cell = new TxLong(0);
    ElidedLock fast = new ElidedLock();
    ElidedLock simulated =
        Machine.builder()
            .profile(Profile.ideal())
            .cores(2)
            .build()
            .newLock(Scheme.HLE_SCM, BaseLock.mcs());
    WeakReference<Thread> first = null;
    for (int i = 0; i < threads; i++) {
      Thread thread =
          new Thread(
              () -> {
                fast.run(cell::get);
                simulated.run(cell::get);
              });
      first = i == 0 ? new WeakReference<>(thread) : first;
      thread.start();
      thread.join();
    }

    Garbage.awaitCollected(first);
    assertThat(fast.statistics().speculative()).isEqualTo(threads);
    assertThat(simulated.statistics().speculative()).isEqualTo(threads);
  }
}
