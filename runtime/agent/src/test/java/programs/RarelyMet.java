package programs;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;

/** Finds a lock taken now and then, never waits for it, and uses it alone in between. */
public final class RarelyMet {
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Integer, Integer> map = new TreeMap<>(Map.of(1, 2));

  private RarelyMet() {}

  private int tryToRead() {
    if (!lock.tryLock()) {
      return 0;
    }
    try {
      return map.get(1);
    } finally {
      lock.unlock();
    }
  }

  public static void main(String[] args) throws Exception {
    RarelyMet data = new RarelyMet();
    int sum = 0;
    for (int round = 0; round < 10; round++) {
      data.lock.lock();
      try {
        sum +=
            CompletableFuture.supplyAsync(data::tryToRead, task -> new Thread(task).start()).get();
      } finally {
        data.lock.unlock();
      }
      Thread.sleep(100);
      for (int i = 0; i < 10_000; i++) {
        sum += data.tryToRead();
      }
    }
    System.out.println(sum);
  }
}
