package dev.homefree.bench.workload.micro.sets;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.Work;
import java.io.Serializable;

/**
 * The load on a set, as in Levy's thesis: keys come from a range twice the set's size, and updates
 * are half inserts and half deletes, so the size stays about the same.
 *
 * @param size keys in the set at the start
 * @param updates percent of operations that try to change the set
 * @param work rounds of xorshift inside each section
 */
public record Mix(int size, int updates, int work, long seed) implements Serializable {
  public static final int MAX_SIZE = 1 << 24;

  public Mix {
    UsageException.checkRange("--size", size, 1, MAX_SIZE);
    UsageException.checkRange("--updates", updates, 0, 100);
    Work.checkRounds(work);
  }

  int keyRange() {
    return 2 * size;
  }
}
