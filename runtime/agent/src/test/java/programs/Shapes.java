package programs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Sections of many shapes under a seeded load, printing all that they compute. It knows nothing of
 * the agent, and is written in Java 8 so that it can be compiled for any release.
 */
@SuppressWarnings({
  "LockNotBeforeTry",
  "NonAtomicVolatileUpdate",
  "StatementSwitchToExpressionSwitch",
  "UnnecessaryStringBuilder"
})
public final class Shapes {
  private static long total;

  private final Lock lock = new ReentrantLock();
  private final ReadWriteLock readWrite = new ReentrantReadWriteLock();
  private final TreeMap<Integer, String> tree = new TreeMap<>();
  private final Map<Integer, String> hash = new HashMap<>();
  private final Map<Integer, String> insertionOrder = new LinkedHashMap<>();
  private final Map<Integer, String> accessOrder = new LinkedHashMap<>(16, 0.75f, true);
  private final TreeSet<String> byLength =
      new TreeSet<>(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
  private final Set<String> strings = new HashSet<>();
  private final List<Integer> list = new ArrayList<>();
  private final Deque<Integer> deque = new ArrayDeque<>();
  private final Shape[] shapes = {
    new Square(2), new Square(3), new Tile(4), () -> 7, new Square(1) {}, new Tile(2) {}
  };
  private final double[] doubles = new double[4];
  private final byte[] bytes = new byte[4];
  private final boolean[] flags = new boolean[4];
  private final char[] chars = new char[4];
  private long count;
  private volatile int published;

  interface Shape {
    int area();

    default int doubled() {
      return 2 * area();
    }
  }

  static class Square implements Shape {
    private final int side;

    Square(int side) {
      this.side = side;
    }

    @Override
    public int area() {
      return square();
    }

    private int square() {
      return side * side;
    }
  }

  static class Tile extends Square {
    private long grout = 1;

    Tile(int side) {
      super(side > 3 ? side : -side);
      grout += side;
    }

    @Override
    public int area() {
      return super.area() + (int) grout;
    }
  }

  static final class Late {
    static final int VALUE = announce();

    private static int announce() {
      System.out.println("Late is initialized");
      return 5;
    }
  }

  private Shapes() {}

  void update(int key) {
    lock.lock();
    try {
      String value = "v" + key;
      if (tree.containsKey(key)) {
        tree.remove(key);
        hash.remove(key);
        list.remove(Integer.valueOf(key));
        deque.pollFirst();
      } else {
        tree.put(key, value);
        hash.put(key, value);
        insertionOrder.put(key, value);
        accessOrder.put(key, value);
        byLength.add(value);
        strings.add(value);
        list.add(list.size() / 2, key);
        deque.addLast(key);
      }
    } finally {
      lock.unlock();
    }
  }

  Object lookUp(int key, String text) {
    lock.lock();
    try {
      return Arrays.asList(
          tree.get(key),
          tree.floorEntry(key),
          hash.getOrDefault(key, "none"),
          insertionOrder.get(key),
          byLength.ceiling(text),
          strings.contains(text),
          list.indexOf(key),
          deque.contains(key),
          deque.peekLast());
    } finally {
      lock.unlock();
    }
  }

  long iterate() {
    long sum = 0;
    lock.lock();
    try {
      for (Map.Entry<Integer, String> entry : tree.entrySet()) {
        sum += entry.getKey() * 31L + entry.getValue().length();
      }
      for (int key : hash.keySet()) {
        sum ^= key;
      }
      for (String value : insertionOrder.values()) {
        sum += value.hashCode();
      }
      for (Collection<?> each : Arrays.<Collection<?>>asList(list, deque, strings, byLength)) {
        for (Object element : each) {
          sum += element.hashCode();
        }
      }
    } finally {
      lock.unlock();
    }
    return sum;
  }

  String touch(int key) {
    lock.lock();
    try {
      return accessOrder.get(key);
    } finally {
      lock.unlock();
    }
  }

  Object snapshot() {
    lock.lock();
    try {
      List<Object> copy = new ArrayList<>(list);
      copy.add(doubles.clone()[1]);
      copy.add(new StringBuilder().append(tree.get(3)).append('/').toString());
      return copy;
    } finally {
      lock.unlock();
    }
  }

  int lambdas(int offset) {
    lock.lock();
    try {
      int[] sum = {0};
      list.forEach(each -> sum[0] += each + offset + (int) count);
      Function<Integer, Shape> maker = Tile::new;
      Function<Shape, Integer> measure = Shape::doubled;
      Supplier<Integer> bound = tree::size;
      return sum[0] + maker.andThen(measure).apply(offset) + bound.get();
    } finally {
      lock.unlock();
    }
  }

  int dispatch() {
    lock.lock();
    try {
      int sum = 0;
      for (Shape shape : shapes) {
        sum += shape.doubled();
      }
      return sum;
    } finally {
      lock.unlock();
    }
  }

  double primitives(int key, long wide, double real) {
    lock.lock();
    try {
      wide += key;
      real *= 1.5;
      switch (key % 7) {
        case 0:
          doubles[key & 3] += real;
          break;
        case 1:
          bytes[key & 3] = (byte) (key * 37);
          flags[key & 3] ^= true;
          break;
        case 2:
          chars[key & 3]++;
          total += wide;
          count += wide;
          break;
        default:
          return real + doubles[1] + bytes[1] + (flags[1] ? total : 0);
      }
    } finally {
      lock.unlock();
    }
    return wide + real + count;
  }

  String exceptions(int key) {
    lock.lock();
    try {
      try {
        return String.valueOf(list.get(key));
      } catch (IndexOutOfBoundsException e) {
        count++;
        return e.getClass().getName() + guarded(key);
      } finally {
        count += 2;
      }
    } finally {
      lock.unlock();
    }
  }

  int catchesInCallee(int key) {
    lock.lock();
    try {
      return guarded(key);
    } finally {
      lock.unlock();
    }
  }

  private int guarded(int key) {
    try {
      return 100 / (key % 3);
    } catch (Throwable anything) {
      return (int) ++count;
    }
  }

  void failsReading() {
    lock.lock();
    try {
      new TreeMap<Integer, Integer>().firstKey();
    } finally {
      lock.unlock();
    }
  }

  void failsAfterWriting() {
    lock.lock();
    try {
      writeThenFail();
    } finally {
      lock.unlock();
    }
  }

  private void writeThenFail() {
    count++;
    throw new IllegalStateException("after " + count);
  }

  void effects(int key) {
    lock.lock();
    try {
      if (key % 5 == 0) {
        published++;
      }
      System.out.println("once " + published);
    } finally {
      lock.unlock();
    }
  }

  int initializes(int key) {
    lock.lock();
    try {
      return key > 20 ? Late.VALUE : 0;
    } finally {
      lock.unlock();
    }
  }

  String nests(int key) {
    lock.lock();
    try {
      readWrite.writeLock().lock();
      try {
        return ((ReentrantLock) lock).getHoldCount() + ":" + touch(key);
      } finally {
        readWrite.writeLock().unlock();
      }
    } finally {
      lock.unlock();
    }
  }

  int reenters(int key) {
    lock.lock();
    try {
      return dispatch() + holdsWhileWriting(key);
    } finally {
      lock.unlock();
    }
  }

  private int holdsWhileWriting(int key) {
    lock.lock();
    try {
      return key % 4 == 0 ? (int) ++count + ((ReentrantLock) lock).getHoldCount() : 0;
    } finally {
      lock.unlock();
    }
  }

  int reads() {
    readWrite.readLock().lock();
    try {
      return hash.size();
    } finally {
      readWrite.readLock().unlock();
    }
  }

  int handOverHand() {
    lock.lock();
    int size = list.size();
    readWrite.readLock().lock();
    lock.unlock();
    size += hash.size();
    readWrite.readLock().unlock();
    return size;
  }

  void enter() {
    lock.lock();
  }

  int overflows(int depth) {
    lock.lock();
    try {
      return descend(depth);
    } catch (StackOverflowError expected) {
      return -1;
    } finally {
      lock.unlock();
    }
  }

  private int descend(int depth) {
    return depth == 0 ? list.size() : descend(depth - 1) + 1;
  }

  private static String traceOf(Runnable failing) {
    try {
      failing.run();
      return "no exception";
    } catch (RuntimeException e) {
      StringBuilder trace = new StringBuilder(e.toString());
      for (StackTraceElement frame : e.getStackTrace()) {
        trace
            .append(' ')
            .append(frame.getMethodName())
            .append('@')
            .append(frame.getFileName())
            .append(':')
            .append(frame.getLineNumber());
      }
      return trace.toString();
    }
  }

  private Object step(Random random) {
    int key = random.nextInt(40);
    switch (random.nextInt(17)) {
      case 0:
        return lookUp(key, "v" + key);
      case 1:
        return iterate();
      case 2:
        return touch(key) + accessOrder.keySet();
      case 3:
        return snapshot();
      case 4:
        return lambdas(key);
      case 5:
        return dispatch() + reenters(key);
      case 6:
        return primitives(key, 1L << 40, 0.25);
      case 7:
        return exceptions(key);
      case 8:
        return catchesInCallee(key);
      case 9:
        return traceOf(key % 2 == 0 ? this::failsReading : this::failsAfterWriting);
      case 10:
        effects(key);
        return initializes(key);
      case 11:
        return nests(key) + reads() + handOverHand();
      default:
        update(key);
        return tree;
    }
  }

  /**
   * Takes a seed. A rival keeps taking the lock, changing nothing, so that attempts are retried.
   */
  public static void main(String[] args) {
    Shapes shapes = new Shapes();
    Thread rival =
        new Thread() {
          @Override
          public void run() {
            while (true) {
              shapes.enter();
              shapes.lock.unlock();
              LockSupport.parkNanos(2_000_000);
            }
          }
        };
    rival.setDaemon(true);
    rival.start();
    Random random = new Random(Long.parseLong(args[0]));
    for (int i = 0; i < 4000; i++) {
      System.out.println(shapes.step(random));
    }
    System.out.println(shapes.overflows(10) + " " + shapes.overflows(-1) + " " + shapes.count);
  }
}
