package dev.homefree.trials.plain;

import dev.homefree.trials.Load;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;

/** Sections of about two microseconds, each of which moves an entry of a large {@link TreeMap}. */
public final class OrderBook implements Load {
  private static final int ORDERS = 200_000;

  private final TreeMap<Integer, Integer> byPrice = new TreeMap<>();

  public OrderBook() {
    new SplittableRandom(1)
        .ints(0, 2 * ORDERS)
        .distinct()
        .limit(ORDERS)
        .forEach(price -> byPrice.put(price, 1));
  }

  private synchronized void move(int from, int to) {
    if (!byPrice.containsKey(to)) {
      Integer price = byPrice.ceilingKey(from);
      if (price != null) {
        byPrice.put(to, byPrice.remove(price));
      }
    }
  }

  @Override
  public long run(int thread, int turn) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    move(random.nextInt(2 * ORDERS), random.nextInt(2 * ORDERS));
    return 1;
  }

  @Override
  public void audit() {
    Load.expect(byPrice.size(), ORDERS);
    Load.expect(byPrice.values().stream().mapToInt(Integer::intValue).sum(), ORDERS);
  }
}
