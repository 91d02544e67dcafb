package dev.homefree.bench.workload.micro.sets;

import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.PaddedLongs;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.Xorshift;
import dev.homefree.bench.workload.micro.collections.IntSet;

/**
 * One thread's current operation, and its tally of those that succeeded. It is drawn again in
 * place, so that a section's body can be made once and nothing is allocated per operation.
 */
public final class Operation {
  private static final int LOOKUP = 0;
  private static final int INSERT = 1;
  private static final int DELETE = 2;

  private static final int RANDOM_SLOT = 0;
  private static final int KIND_SLOT = 1;
  private static final int KEY_SLOT = 2;
  private static final int WORK_SLOT = 3;
  private static final int FIRST_TALLY_SLOT = 4;

  private final PaddedLongs state = new PaddedLongs(FIRST_TALLY_SLOT + DELETE + 1);
  private final int keyRange;
  private final int updates;
  private final Work work;

  Operation(Mix mix, long seed, Meter meter) {
    keyRange = mix.keyRange();
    updates = mix.updates();
    work = new Work(mix.work(), meter);
    state.set(RANDOM_SLOT, seed | 1);
    state.set(WORK_SLOT, seed | 1);
  }

  public boolean isLookup() {
    return state.get(KIND_SLOT) == LOOKUP;
  }

  public int key() {
    return (int) state.get(KEY_SLOT);
  }

  /** The body of the critical section. It may be repeated. */
  public <C> boolean applyTo(IntSet<C> set, C context) {
    work();
    return switch ((int) state.get(KIND_SLOT)) {
      case INSERT -> set.add(context, key());
      case DELETE -> set.remove(context, key());
      default -> set.contains(context, key());
    };
  }

  /**
   * Does the section's extra work. Its input is loaded from the heap and its output stored there,
   * so the JIT can neither drop it nor move it past the fences at either end of the section.
   */
  public void work() {
    if (work.rounds() > 0) {
      state.set(WORK_SLOT, work.on(state.get(WORK_SLOT)));
    }
  }

  void draw() {
    long random = Xorshift.next(state.get(RANDOM_SLOT));
    long halfPercent = Xorshift.scale((int) random, 200);
    state.set(RANDOM_SLOT, random);
    state.set(KEY_SLOT, Xorshift.scale((int) (random >>> Integer.SIZE), keyRange));
    state.set(KIND_SLOT, halfPercent >= 2L * updates ? LOOKUP : INSERT + (halfPercent & 1));
  }

  /** Lookups are tallied too: the JIT would drop a search whose answer nobody uses. */
  void tally(boolean succeeded) {
    state.add(FIRST_TALLY_SLOT + (int) state.get(KIND_SLOT), succeeded ? 1 : 0);
  }

  long found() {
    return state.get(FIRST_TALLY_SLOT + LOOKUP);
  }

  long inserted() {
    return state.get(FIRST_TALLY_SLOT + INSERT);
  }

  long deleted() {
    return state.get(FIRST_TALLY_SLOT + DELETE);
  }
}
