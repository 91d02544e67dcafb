package dev.homefree.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.LoopCancelledException;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.collection.TxTreeMap;
import dev.homefree.internal.fast.lock.Mode;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import dev.homefree.machine.SpeculativeLock;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Base;
import dev.homefree.testing.Paper;
import dev.homefree.testing.Subject;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One short, seeded round of abuse for each kind of construct. Each ends by checking its invariant.
 */
final class Rounds {
  private static final int ACCOUNTS = 32;
  private static final int TRANSFERS = 150;
  private static final int THREADS = 4;

  private Rounds() {}

  /** What a body throws on purpose. */
  private static final class Planned extends RuntimeException {}

  static <T> T any(SplittableRandom random, T[] values) {
    return values[random.nextInt(values.length)];
  }

  static Machine.Builder flakyMachine(SplittableRandom random) {
    Profile flaky = Profile.builder("flaky").sets(4).ways(4).spuriousAbortRate(0.01).build();
    return Machine.builder().profile(flaky).cores(2 + random.nextInt(4)).seed(random.nextLong());
  }

  /** Returns a way to run a section, on one of the long-lived constructs. */
  static Consumer<Consumer<Tx>> newGuard(SplittableRandom random) {
    return switch (random.nextInt(7)) {
      case 0 -> Subject.pinned(any(random, Mode.values()))::run;
      case 1 ->
          (random.nextBoolean()
                  ? new ElidedLock(random.nextBoolean())
                  : new ElidedReadWriteLock().writeLock())
              ::run;
      case 2 ->
          flakyMachine(random)
                  .build()
                  .newLock(any(random, Scheme.values()), any(random, Base.values()).create())
              ::run;
      case 3 ->
          flakyMachine(random)
                  .chunks(any(random, Paper.values()).policy())
                  .build()
                  .chunks()
                  .newLock(any(random, Base.values()).create())
              ::run;
      case 4 ->
          flakyMachine(random).chunks(any(random, Paper.values()).policy()).build().chunks()
              ::transaction;
      case 5 -> {
        Machine machine = flakyMachine(random).build();
        ElidedLock fallback = machine.newLock(Scheme.STANDARD, any(random, Base.values()).create());
        yield body -> {
          if (!machine.transaction(tx -> fallback.run(body)).committed()) {
            fallback.run(body);
          }
        };
      }
      default -> {
        SpeculativeLock lock =
            flakyMachine(random).build().newSpeculativeLock(any(random, Base.values()).create());
        yield body -> lock.run(body, tx -> {});
      }
    };
  }

  /**
   * Fresh threads move money, abort, throw, are interrupted and die. Every effect must match a
   * commit.
   */
  static void sections(Consumer<Consumer<Tx>> guard, SplittableRandom random) {
    TxLongArray accounts = new TxLongArray(8 * ACCOUNTS);
    TxTreeMap<Integer, Integer> visits = new TxTreeMap<>();
    LongAdder effects = new LongAdder();
    long seed = random.nextLong();
    Actor.together(
        THREADS,
        thread -> {
          SplittableRandom own = new SplittableRandom(seed + thread);
          for (int round = own.nextInt(TRANSFERS); round > 0; round--) {
            int from = own.nextInt(ACCOUNTS);
            int to = own.nextInt(ACCOUNTS);
            int mischief = own.nextInt(24);
            try {
              guard.accept(
                  tx -> {
                    accounts.set(tx, 8 * from, accounts.get(tx, 8 * from) - 1);
                    misbehave(tx, mischief);
                    accounts.set(tx, 8 * to, accounts.get(tx, 8 * to) + 1);
                    visits.put(tx, to, Objects.requireNonNullElse(visits.get(tx, to), 0) + 1);
                    tx.afterCommit(effects::increment);
                    if (mischief == 0) {
                      throw new Planned();
                    }
                    if (mischief == 1) {
                      assertThat(total(accounts, tx)).isZero();
                    }
                  });
            } catch (Planned planned) {
              assertThat(mischief).isZero();
            }
          }
        });
    long[] visited = {0};
    visits.forEach(Tx.plain(), (account, count) -> visited[0] += count);
    assertThat(total(accounts, Tx.plain())).isZero();
    assertThat(visited[0]).isEqualTo(effects.sum());
  }

  static void misbehave(Tx tx, int mischief) {
    if (mischief == 2 && tx.isSpeculative()) {
      tx.abort(1);
    } else if (mischief == 3) {
      tx.irrevocable();
    } else if (mischief == 4) {
      Thread.currentThread().interrupt();
    } else if (mischief == 5) {
      Thread.interrupted();
    }
  }

  private static long total(TxLongArray accounts, Tx tx) {
    return IntStream.range(0, ACCOUNTS).mapToLong(i -> accounts.get(tx, 8 * i)).sum();
  }

  static SpeculativeLoop newLoop(SplittableRandom random) {
    if (random.nextBoolean()) {
      SpeculativeLoop.Builder builder = SpeculativeLoop.builder().threads(2 + random.nextInt(3));
      return (random.nextBoolean() ? builder : builder.epochSize(1 + random.nextInt(20))).build();
    }
    LoopBuilder builder =
        flakyMachine(random).build().loopBuilder().epochSize(1 + random.nextInt(5));
    LoopBuilder.Detector detector = any(random, LoopBuilder.Detector.values());
    builder.detector(detector);
    return (detector == LoopBuilder.Detector.COHERENCE
            ? builder.subThreads(2).dynamicSynchronization(true).valuePrediction(true)
            : builder.merge(any(random, LoopBuilder.Merge.values())))
        .build();
  }

  /**
   * A loop is interrupted or throws at a random iteration, and must leave the sequential prefix.
   */
  static void loop(SpeculativeLoop loop, SplittableRandom random) {
    int[] keys = random.ints(1500, 0, 1 << (1 + random.nextInt(10))).toArray();
    int trouble = random.nextInt(keys.length);
    boolean interrupts = random.nextBoolean();
    long[] table = new long[1024];
    TxLongArray tracked = TxLongArray.wrap(table);
    LongAdder allocated = new LongAdder();
    Thread caller = Thread.currentThread();
    long prefix;
    try {
      prefix =
          loop.forRange(
              0,
              keys.length,
              (epoch, i) -> {
                epoch.escape(
                    () -> {
                      allocated.increment();
                      return i;
                    },
                    unused -> allocated.decrement());
                misbehave(epoch, i % 53 < 2 ? 2 + i % 53 : 0);
                tracked.set(epoch, keys[i], 31 * tracked.get(epoch, keys[i]) + i);
                if (i == trouble && interrupts) {
                  epoch.afterCommit(caller::interrupt);
                } else if (i == trouble) {
                  throw new Planned();
                }
              });
    } catch (LoopCancelledException cancelled) {
      prefix = cancelled.nextIndex();
    } catch (Planned planned) {
      prefix = trouble + 1L;
    }
    assertThat(Thread.interrupted()).isEqualTo(interrupts);
    long[] expected = new long[table.length];
    for (int i = 0; i < prefix; i++) {
      expected[keys[i]] = 31 * expected[keys[i]] + i;
    }
    assertThat(table).isEqualTo(expected);
    assertThat(allocated.sum()).isEqualTo(prefix);
  }
}
