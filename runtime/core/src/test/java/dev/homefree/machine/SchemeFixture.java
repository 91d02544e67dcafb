package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Statistics;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import java.util.List;
import java.util.concurrent.locks.Lock;

/** An ideal machine, so that every abort in a test is one that the test caused. */
abstract class SchemeFixture {
  final Machine machine = Machine.builder().profile(Profile.ideal()).build();
  final TxLong x = new TxLong("x", 0);
  final TxLong y = new TxLong("y", 0);

  static void increment(Tx tx, TxLong cell) {
    cell.set(tx, cell.get(tx) + 1);
  }

  void injectAborts(int count, AbortCause cause) {
    for (int i = 0; i < count; i++) {
      machine.cpu().injectAbort(cause, Integer.MAX_VALUE);
    }
  }

  static void lockAndUnlock(Lock lock, Runnable between) {
    lock.lock();
    try {
      between.run();
    } finally {
      lock.unlock();
    }
  }

  /**
   * Checks speculative completions, aborts and non-speculative completions, in the thesis's order.
   */
  static void assertCounts(ElidedLock lock, long speculative, long aborts, long nonSpeculative) {
    Statistics statistics = lock.statistics();
    assertThat(List.of(statistics.speculative(), statistics.aborts(), statistics.nonSpeculative()))
        .containsExactly(speculative, aborts, nonSpeculative);
  }
}
