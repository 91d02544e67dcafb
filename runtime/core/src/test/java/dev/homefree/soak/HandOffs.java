package dev.homefree.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.collection.TxHashMap;
import dev.homefree.collection.TxPriorityQueue;
import dev.homefree.collection.TxQueue;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import dev.homefree.machine.SpeculativeBarrier;
import dev.homefree.machine.SpeculativeFlag;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Base;
import java.util.SplittableRandom;
import java.util.concurrent.locks.Condition;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Rounds of abuse for the constructs through which threads wait for each other's data. */
final class HandOffs {
  private static final int THREADS = 4;
  private static final int STEPS = 20;
  private static final int MISCHIEFS = 12;

  private HandOffs() {}

  static void any(SplittableRandom random) {
    switch (random.nextInt(3)) {
      case 0 -> readersAndWriters(random);
      case 1 -> producersAndConsumers(random);
      default -> barriersAndFlags(random);
    }
  }

  private static int[] mischiefs(SplittableRandom random) {
    return random.ints(THREADS * STEPS, 0, MISCHIEFS).toArray();
  }

  private static void readersAndWriters(SplittableRandom random) {
    var lock = new ElidedReadWriteLock(random.nextBoolean());
    var table = new TxHashMap<Integer, Integer>();
    var heap = new TxPriorityQueue<Integer>();
    int[] mischiefs = mischiefs(random);
    Actor.together(
        THREADS,
        thread -> {
          for (int step = thread * STEPS; step < (thread + 1) * STEPS; step++) {
            int key = step;
            lock.writeLock()
                .run(
                    tx -> {
                      table.put(tx, key, thread);
                      Rounds.misbehave(tx, mischiefs[key]);
                      heap.add(tx, key);
                    });
            lock.readLock()
                .run(
                    tx -> {
                      int size = table.size(tx);
                      Rounds.misbehave(tx, mischiefs[key]);
                      assertThat(heap.size(tx)).isEqualTo(size);
                    });
          }
        });
    assertThat(heap.size(Tx.plain())).isEqualTo(THREADS * STEPS);
  }

  private static void producersAndConsumers(SplittableRandom random) {
    ElidedLock lock =
        random.nextBoolean()
            ? new ElidedLock(random.nextBoolean())
            : Rounds.flakyMachine(random)
                .build()
                .newLock(
                    Rounds.any(random, Scheme.values()),
                    Rounds.any(random, Base.values()).create());
    Condition filled = lock.newCondition();
    var queue = new TxQueue<Integer>();
    var taken = new TxLongArray(THREADS * STEPS);
    int[] mischiefs = mischiefs(random);
    Actor.together(
        THREADS,
        thread -> {
          for (int step = thread * STEPS; step < (thread + 1) * STEPS; step++) {
            int item = step;
            lock.run(
                tx -> {
                  Rounds.misbehave(tx, mischiefs[item]);
                  if (thread % 2 == 0) {
                    queue.add(tx, item);
                    filled.signal();
                  } else {
                    int got = take(tx, queue, filled);
                    taken.set(tx, got, taken.get(tx, got) + 1);
                  }
                });
          }
        });
    for (int item = 0; item < taken.length(); item++) {
      assertThat(taken.get(Tx.plain(), item)).isEqualTo(item / STEPS % 2 == 0 ? 1 : 0);
    }
  }

  private static int take(Tx tx, TxQueue<Integer> queue, Condition filled) {
    while (queue.isEmpty(tx)) {
      try {
        filled.await();
      } catch (InterruptedException planned) {
        // Only the wait is over, and the lock is held again.
      }
    }
    return queue.poll(tx);
  }

  /** In each step a thread counts its neighbour's arrival, and then the leader's announcement. */
  private static void barriersAndFlags(SplittableRandom random) {
    Machine machine = Rounds.flakyMachine(random).build();
    SpeculativeBarrier barrier = machine.newSpeculativeBarrier(THREADS);
    SpeculativeFlag flag = machine.newSpeculativeFlag();
    var marks = new TxLongArray((THREADS + 1) * STEPS);
    var seen = new TxLongArray(8 * THREADS);
    int[] mischiefs = mischiefs(random);
    Actor.together(
        THREADS,
        thread -> {
          for (int step = 0; step < STEPS; step++) {
            int row = (THREADS + 1) * step;
            int mischief = mischiefs[thread * STEPS + step];
            marks.set(machine.tx(), row + thread, 1);
            barrier.arrive(count(marks, row + (thread + 1) % THREADS, seen, thread, mischief));
            if (thread == 0) {
              marks.set(machine.tx(), row + THREADS, 1);
              flag.set(machine.tx(), step + 1);
            }
            flag.await(step + 1, count(marks, row + THREADS, seen, thread, mischief));
          }
        });
    assertThat(IntStream.range(0, THREADS).mapToLong(thread -> seen.get(Tx.plain(), 8 * thread)))
        .containsOnly(2L * STEPS);
  }

  private static Consumer<Tx> count(
      TxLongArray marks, int mark, TxLongArray seen, int thread, int mischief) {
    return tx -> {
      seen.set(tx, 8 * thread, seen.get(tx, 8 * thread) + marks.get(tx, mark));
      Rounds.misbehave(tx, mischief);
    };
  }
}
