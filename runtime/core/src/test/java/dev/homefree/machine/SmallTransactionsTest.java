package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.AbortCause;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/**
 * Small transactions bypass the cache model on real threads, unless the machine traces conflicts.
 */
class SmallTransactionsTest {
  private static final int LINE = 8;
  private static final int SETS = 4;
  private static final int LINES = 48;

  @Property(tries = 60, seed = "1")
  void theyEndAsTheyWouldInTheCache(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 8) int ways,
      @ForAll boolean evictionsAbort) {
    Profile profile =
        Profile.builder("tiny")
            .sets(SETS)
            .ways(ways)
            .signatureBits(1 << 20)
            .spuriousAbortRate(0)
            .evictionAbortRate(evictionsAbort ? 1 : 0)
            .build();

    assertThat(history(profile, false, seed)).isEqualTo(history(profile, true, seed));
  }

  @Test
  void aLineThatWasSharedInAnEarlierTransactionStillConflicts() {
    Machine machine = Machine.builder().profile(Profile.ideal()).build();
    TxLong x = new TxLong(0);
    machine.transaction(x::get);

    TransactionResult result =
        machine.transaction(
            tx -> {
              x.get(tx);
              Actor.elsewhere(() -> x.set(machine.tx(), 1));
            });

    assertThat(result.cause()).isEqualTo(AbortCause.CONFLICT);
    assertThat(machine.transaction(tx -> assertThat(x.get(tx)).isOne()).committed()).isTrue();
  }

  /** Runs random transactions, each disturbed once by another thread, and says what they saw. */
  private static List<String> history(Profile profile, boolean traced, long seed) {
    Machine machine = Machine.builder().profile(profile).traceConflicts(traced).build();
    TxLongArray memory = new TxLongArray(1 << 12);
    SplittableRandom random = new SplittableRandom(seed);
    List<String> history = new ArrayList<>();
    for (int round = 0; round < 30; round++) {
      int[] accesses = random.ints(1 + random.nextInt(16), 0, 4 * LINES).toArray();
      int disturbed = random.nextInt(2 * LINES);
      long[] sum = {0};
      TransactionResult result =
          machine.transaction(
              tx -> {
                for (int access : accesses) {
                  if (access < LINES) {
                    memory.set(tx, access * LINE, sum[0] + 1);
                  } else {
                    sum[0] += memory.get(tx, access % LINES * LINE);
                  }
                }
                Actor.elsewhere(
                    () -> {
                      if (disturbed < LINES) {
                        memory.set(machine.tx(), disturbed * LINE, 7);
                      } else {
                        memory.get(machine.tx(), disturbed % LINES * LINE);
                      }
                    });
              });
      history.add(result + " after reading " + sum[0]);
    }
    return history;
  }
}
