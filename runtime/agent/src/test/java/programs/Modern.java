package programs;

import dev.homefree.ElidedLock;
import dev.homefree.PrivateMonitor;
import java.util.HashMap;
import java.util.Map;

/** What Java 17 adds, and the library's own lock and annotation. */
public final class Modern {
  private record Point(int x, String label) {}

  private enum Colour {
    RED,
    GREEN
  }

  @PrivateMonitor
  private static final class Counter {
    private int count;

    synchronized int peek() {
      return count;
    }

    synchronized void increment() {
      count++;
    }
  }

  private final ElidedLock lock = new ElidedLock();
  private final Map<Point, Colour> colours = new HashMap<>(Map.of(new Point(1, "a"), Colour.GREEN));

  private Modern() {}

  private String describe(int x) {
    lock.lock();
    try {
      return label(colours.getOrDefault(new Point(x, "a"), Colour.RED), x);
    } finally {
      lock.unlock();
    }
  }

  private void paint(int x) {
    lock.lock();
    try {
      colours.put(new Point(x, "a"), Colour.GREEN);
    } finally {
      lock.unlock();
    }
  }

  private static String label(Colour colour, int x) {
    return switch (colour) {
      case RED -> "red " + x;
      case GREEN -> "green " + x;
    };
  }

  public static void main(String[] args) {
    Modern modern = new Modern();
    Counter counter = new Counter();
    for (int x = 0; x < 50; x++) {
      System.out.println(modern.describe(x % 5) + counter.peek());
      modern.paint(x / 20);
      counter.increment();
    }
    String nested = modern.lock.call(tx -> modern.describe(1) + modern.lock.getHoldCount());
    System.out.println(nested);
  }
}
