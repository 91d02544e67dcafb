package programs;

import dev.homefree.SpeculativeLoop;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.Vector;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.zip.CRC32;

/**
 * Loops with plain bodies. Each prints its result, which must not depend on the agent, and with the
 * argument {@code reports} its loop's report too.
 */
@SuppressWarnings("JdkObsolete") // For their locks.
public final class PlainLoops {
  private static final int N = 1500;
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  private static double total;
  private static volatile int published;

  private static boolean reports;

  private PlainLoops() {}

  static final class Account {
    long balance = 100;
    float interest;
    int visits;
    Account next;
  }

  record Point(int x, String name) {}

  public static void main(String[] arguments) throws Exception {
    reports = arguments.length > 0;
    sums();
    collections();
    jdkCode();
    context();
    effects();
    staleValues();
    dependences();
  }

  private static void run(String name, IntConsumer body, Supplier<Object> result) {
    SpeculativeLoop loop =
        SpeculativeLoop.builder().threads(2).epochSize(4).executor(PlainLoops::startAtOnce).build();
    String end = "returned";
    try {
      // A helper comes when it will, so the calls go on for long enough that one does.
      for (int call = 0; call < 4; call++) {
        loop.forEachIndex(
            0,
            N,
            i -> {
              busy(i);
              body.accept(i);
            });
      }
    } catch (RuntimeException e) {
      end = e + " at " + e.getStackTrace()[0];
    }
    System.out.println(name + ": " + end + " " + result.get());
    if (reports) {
      System.out.println("# " + name + " " + loop.report().replace('\n', '|'));
    }
  }

  /**
   * Returns once the task has a running thread, so that a short loop cannot end before its helper
   * comes.
   */
  public static void startAtOnce(Runnable task) {
    CompletableFuture<Void> started = new CompletableFuture<>();
    ForkJoinPool.commonPool()
        .execute(
            () -> {
              started.complete(null);
              task.run();
            });
    started.completeOnTimeout(null, 20, TimeUnit.MILLISECONDS).join();
  }

  private static int busy(int seed) {
    int mixed = seed;
    for (int round = 0; round < 2000; round++) {
      mixed = mixed * 31 + (mixed >>> 7);
    }
    return mixed;
  }

  private static void sums() {
    Account fee = new Account();
    long[] counts = new long[3];
    double[] reals = {0, 0};
    run(
        "sums",
        i -> {
          total += 1.0 / (i + 1);
          total -= Math.sqrt(i) * 1e-9;
          fee.balance += i % 2 == 0 ? busy(i) : -i;
          fee.interest += 0.1f * i;
          fee.visits++;
          counts[i % 3]--;
          counts[0] = counts[0] + 2;
          reals[1] += Math.log(i + 1);
        },
        () ->
            List.of(
                total, fee.balance, fee.interest, fee.visits, Arrays.toString(counts), reals[1]));

    Account account = new Account();
    run(
        "awkward sums",
        i -> {
          account.balance += i % 7 == 0 ? account.balance++ : 1;
          account.interest += 0.3f;
          account.interest += 0.7f;
          counts[i % 3] ^= i % 5 == 0 ? Float.floatToIntBits(account.interest) : 0;
        },
        () -> List.of(account.balance, account.interest, Arrays.toString(counts)));
  }

  private static void collections() {
    Map<Point, List<Integer>> groups = new HashMap<>();
    TreeMap<Integer, String> names = new TreeMap<>();
    Map<Integer, Integer> constants = new ConcurrentHashMap<>(Map.of(0, 5, 1, 6));
    run(
        "collections",
        i -> {
          groups
              .computeIfAbsent(new Point(i % 300, "p" + i % 2), key -> new ArrayList<>())
              .add(constants.get(i % 2) + i);
          names.merge(i * 7 % 400, "n", (old, more) -> old.length() > 3 ? more : old + more);
        },
        () -> groups.hashCode() + " " + names.hashCode());

    int[] sizes = new int[N];
    run(
        "own collections",
        i -> {
          Set<String> words = new HashSet<>();
          Deque<int[]> queue = new ArrayDeque<>();
          int[][] grid = new int[3][4];
          for (int k = 0; k < 200; k++) {
            words.add(Integer.toString(k * i % 97));
            queue.add(new int[] {k});
            grid[k % 3][k % 4] += k;
          }
          sizes[i] = words.size() + queue.removeLast()[0] + grid[1][2];
        },
        () -> Arrays.hashCode(sizes));
  }

  private static void jdkCode() {
    byte[][] data = new byte[N][20];
    String[] texts = new String[N];
    run(
        "jdk",
        i -> {
          CRC32 crc = new CRC32();
          crc.update(data[i]);
          byte[] digest = sha(data[(i + 750) % N]);
          data[i][i % 20] = digest[0];
          int[] drawn = {new Random(i).nextInt(), digest[1], Arrays.hashCode(data[(i + 99) % N])};
          Arrays.sort(drawn);
          texts[i] =
              new StringBuffer()
                  .append(drawn[1])
                  .append(
                      new String(
                              ("é" + i).getBytes(StandardCharsets.UTF_8),
                              StandardCharsets.ISO_8859_1)
                          .toUpperCase(Locale.ROOT))
                  .append(crc.getValue())
                  .toString();
        },
        () -> Arrays.hashCode(texts));
  }

  private static byte[] sha(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private static void context() {
    Thread caller = Thread.currentThread();
    String[] seen = new String[N];
    TENANT.set("first");
    run(
        "context",
        i -> {
          if (i % 500 == 250) {
            TENANT.set("tenant" + i);
          }
          seen[i] = TENANT.get() + (Thread.currentThread() == caller);
        },
        () -> Arrays.hashCode(seen));
  }

  private static void effects() {
    List<Integer> guarded = new Vector<>();
    AtomicInteger tickets = new AtomicInteger();
    int[] seen = new int[N];
    run(
        "effects",
        i -> {
          seen[i] = published + tickets.get();
          switch (i % 200) {
            case 13 -> System.out.println("printed " + i);
            case 54 -> guarded.add(i);
            case 99 -> published = i;
            case 150 -> tickets.incrementAndGet();
            default -> {}
          }
        },
        () -> guarded.hashCode() + " " + Arrays.hashCode(seen));

    int[] written = new int[N];
    run(
        "exceptions",
        i -> {
          try {
            written[i] = 100 / (i % 9);
          } catch (ArithmeticException e) {
            written[i] = -1;
          } finally {
            written[0]++;
          }
          written[i] += written[i == N - 77 ? N : i];
        },
        () -> Arrays.hashCode(written));
  }

  /** Each iteration makes safe what would hang, overflow, exhaust the heap or throw in the next. */
  private static void staleValues() {
    Account[] rings = new Account[N + 1];
    int[] lengths = new int[N + 1];
    long[] sum = {0};
    run(
        "stale",
        i -> {
          if (i == 0) {
            Arrays.fill(lengths, 1, N + 1, Integer.MAX_VALUE - 8);
            Account ring = new Account();
            ring.next = ring;
            Arrays.fill(rings, 1, N + 1, ring);
          }
          rings[i + 1] = null;
          lengths[i + 1] = 1;
          sum[0] +=
              switch (i % 100) {
                case 10 -> lengthByLoop(rings[i]);
                case 31 -> lengthByRecursion(rings[i]);
                case 52 -> new long[lengths[i]].length;
                case 73 -> doubled(lengths[i]).length();
                case 94 -> 1 / (Integer.MAX_VALUE - 8 - lengths[i]);
                default -> 1;
              };
        },
        () -> sum[0]);
  }

  private static int lengthByLoop(Account first) {
    int length = 0;
    for (Account account = first; account != null; account = account.next) {
      length++;
    }
    return length;
  }

  private static int lengthByRecursion(Account first) {
    return first == null ? 0 : 1 + lengthByRecursion(first.next);
  }

  private static String doubled(int times) {
    String text = "x";
    for (int i = 0; i < times; i++) {
      text += text;
    }
    return text;
  }

  private static void dependences() {
    Account hot = new Account();
    long[] ledger = new long[N];
    run("field", i -> hot.balance = hot.balance * 3 + i, () -> hot.balance);
    run("array", i -> ledger[i] = ledger[(i + N - 1) % N] * 3 + 1, () -> Arrays.hashCode(ledger));
  }
}
