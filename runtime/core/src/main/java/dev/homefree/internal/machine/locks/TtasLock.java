package dev.homefree.internal.machine.locks;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Cpu;

/**
 * Test-and-test-and-set (the thesis's algorithm 1). Waiters leave no trace, so elision recovers.
 */
public final class TtasLock implements BaseLock {
  private static final long FREE = 0;
  private static final long HELD = 1;

  private final TxLong word = new TxLong("ttas.word", FREE);

  @Override
  public Contender newContender(Cpu cpu) {
    return new Contender() {
      @Override
      public void prepare() {
        cpu.spinUntil(word, FREE);
      }

      @Override
      public void acquire() {
        while (cpu.acquiring().swap(word, HELD) == HELD) {
          cpu.spinUntil(word, FREE);
        }
      }

      @Override
      public boolean tryAcquire() {
        return isFree(cpu.tx()) && cpu.swap(word, HELD) == FREE;
      }

      @Override
      public void release() {
        cpu.releasing().store(word, FREE);
      }
    };
  }

  @Override
  public boolean isFree(Tx tx) {
    return word.get(tx) == FREE;
  }

  @Override
  public boolean isFair() {
    return false;
  }
}
