package dev.homefree.bench.jmh;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxInt;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.TxRef;
import dev.homefree.bench.workload.Xorshift;
import dev.homefree.collection.TxHashMap;
import dev.homefree.collection.TxPriorityQueue;
import dev.homefree.collection.TxQueue;
import dev.homefree.collection.TxTreeMap;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;

/**
 * The rest of an application: other locks, engines and bodies, run until they are hot. The JIT
 * keeps one profile of the library's code for all of them, so what a benchmark measures afterwards
 * can no longer be compiled for its own case alone.
 */
final class BusyJvm {
  private static final int ROUNDS = 40;
  private static final int SECTIONS_PER_ROUND = 500;
  private static final int KEYS = 256;
  private static final int LONG_WORK = 2000;

  private final TxTreeMap<Integer, Integer> tree = new TxTreeMap<>();
  private final TxHashMap<Integer, Integer> table = new TxHashMap<>();
  private final TxQueue<Integer> queue = new TxQueue<>();
  private final TxPriorityQueue<Integer> heap = new TxPriorityQueue<>();
  private final TxLongArray array = new TxLongArray(KEYS);
  private final TxLong total = new TxLong(0);
  private final TxInt count = new TxInt(0);
  private final TxRef<Integer> latest = new TxRef<>(0);

  private BusyJvm() {}

  static void warm() {
    List<ElidedLock> locks =
        List.of(
            new ElidedLock(),
            new ElidedLock(true),
            ElidedLock.wrap(new ReentrantLock()),
            new ElidedReadWriteLock().writeLock(),
            Machine.builder().build().newLock(Scheme.HLE_SCM, BaseLock.ttas()));
    var application = new BusyJvm();
    var loop = SpeculativeLoop.builder().epochSize(8).build();
    for (int round = 0; round < ROUNDS; round++) {
      for (ElidedLock lock : locks) {
        long seed = round;
        var other = CompletableFuture.runAsync(() -> application.runSections(lock, ~seed));
        application.runSections(lock, seed);
        other.join();
      }
      loop.forRange(0, SECTIONS_PER_ROUND, (epoch, index) -> application.mix(epoch, index % KEYS));
    }
  }

  private void runSections(ElidedLock lock, long seed) {
    var random = new SplittableRandom(seed);
    List<ObjIntConsumer<Tx>> updates =
        List.of(
            (tx, key) -> tree.put(tx, key, key),
            tree::remove,
            (tx, key) -> table.put(tx, key, key),
            table::remove,
            this::rotate,
            this::mix);
    for (int section = 0; section < SECTIONS_PER_ROUND; section++) {
      int key = random.nextInt(KEYS);
      List<Function<Tx, ?>> queries =
          List.of(
              tx -> tree.containsKey(tx, key),
              tx -> table.containsKey(tx, key),
              tx -> total.get(tx) + count.get(tx),
              latest::get);
      queries.forEach(lock::call);
      ObjIntConsumer<Tx> update = updates.get(section % updates.size());
      List<Consumer<Tx>> commands =
          List.of(tx -> update.accept(tx, key), tx -> latest.set(tx, key), heap::isEmpty);
      lock.run(commands.get(random.nextInt(commands.size())));
    }
  }

  private void rotate(Tx tx, int key) {
    queue.add(tx, key);
    heap.add(tx, key);
    queue.poll(tx);
    heap.poll(tx);
    count.set(tx, count.get(tx) + 1);
    total.set(tx, total.get(tx) + key);
  }

  private void mix(Tx tx, int key) {
    array.set(tx, key, Xorshift.advance(array.get(tx, key) | 1, LONG_WORK));
  }
}
