package dev.homefree.internal.machine.tls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.internal.base.loop.Versions;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.machine.LoopBuilder;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class VersionTableTest {
  private static final Versions.Bill FREE = (event, times) -> {};

  private static final Slot WORDS =
      new Slot() {
        @Override
        public long loadBits(Object base, int index) {
          return ((long[]) base)[index];
        }

        @Override
        public void store(Object base, int index, long bits, @Nullable Object ref) {
          ((long[]) base)[index] = bits;
        }

        @Override
        public String describe(Object base, int index) {
          return "word " + index;
        }
      };

  private final long[] memory = new long[2];
  private final VersionTable table =
      new VersionTable(
          new TableDesign(
              false,
              false,
              false,
              true,
              100,
              0,
              false,
              LoopBuilder.Separation.MULTI_VERSION,
              LoopBuilder.Merge.LAZY,
              0,
              false),
          8);

  private Task commit(long epoch, int word) {
    Task task = table.begin(epoch, 0, FREE);
    table.store(task, new Location(WORDS, memory, word), 0, 8L * word, epoch, null, FREE);
    table.commitLazily(task, FREE);
    return task;
  }

  @Test
  void evictingTheNewestVersionFirstCombinesItsLineAndLaterEvictionsChangeNothing() {
    Task three = commit(3, 0);
    Task four = commit(4, 1);
    Task five = commit(5, 0);
    assertThat(memory).containsExactly(0, 0);

    table.merge(five, FREE);
    assertThat(memory).containsExactly(5, 4);

    table.merge(three, FREE);
    table.merge(four, FREE);
    assertThat(memory).containsExactly(5, 4);
  }
}
