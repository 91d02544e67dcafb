package dev.homefree.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.testing.Actor;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Every construct under abuse: a few rounds in the ordinary build, and 20 minutes under {@code
 * -Psoak}.
 */
class SoakTest {
  private static final long SECONDS = Long.getLong("homefree.soak.seconds", 0);
  private static final long SEED = Long.getLong("homefree.soak.seed", 1);
  private static final int LEAST_ROUNDS = 25;

  /** How many of each kind are alive at once. A machine's directory grows to 16 MB. */
  private static final int KEPT = 5;

  private static final long GROWTH_ALLOWED = 4 << 20;

  /** Replaces the constructs first, so that what is left is what outlives them. */
  private static long liveBytes(List<Consumer<Consumer<Tx>>> guards, List<SpeculativeLoop> loops) {
    guards.replaceAll(old -> new ElidedLock()::run);
    loops.replaceAll(old -> new SpeculativeLoop());
    System.gc();
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void invariantsHoldAndMemoryStaysFlat() {
    SplittableRandom random = new SplittableRandom(SEED);
    List<Consumer<Consumer<Tx>>> guards =
        new ArrayList<>(Stream.generate(() -> Rounds.newGuard(random)).limit(KEPT).toList());
    List<SpeculativeLoop> loops =
        new ArrayList<>(Stream.generate(() -> Rounds.newLoop(random)).limit(KEPT).toList());
    long start = System.nanoTime();
    long settled = 0;
    long round = 0;
    for (long seconds = 0; round < LEAST_ROUNDS || seconds < SECONDS; round++) {
      int pick = (int) (round % KEPT);
      SplittableRandom own = random.split();
      try {
        Actor.elsewhere(() -> Rounds.sections(guards.get(pick), own));
        Actor.elsewhere(() -> Rounds.loop(loops.get(pick), own));
        Actor.elsewhere(() -> HandOffs.any(own));
      } catch (AssertionError failure) {
        throw new AssertionError("round " + round + " of seed " + SEED + " failed", failure);
      }
      // In a long run most live through a hundred rounds, so that one that leaks fills the heap.
      if (SECONDS == 0 || random.nextInt(100) == 0) {
        guards.set(pick, Rounds.newGuard(random));
        loops.set(pick, Rounds.newLoop(random));
      }
      seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
      if (settled == 0 && SECONDS > 0 && seconds >= SECONDS / 2) {
        settled = liveBytes(guards, loops);
      }
    }
    if (settled > 0) {
      long last = liveBytes(guards, loops);
      System.out.printf(
          "%,d rounds; %,d KB live at half time, %,d KB at the end%n",
          round, settled >> 10, last >> 10);
      assertThat(last).isLessThan(settled + GROWTH_ALLOWED);
    }
  }
}
