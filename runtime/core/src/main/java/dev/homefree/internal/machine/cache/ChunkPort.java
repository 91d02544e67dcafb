package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Slot;
import dev.homefree.machine.Cost;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into the caches and the directory, for chunks. They cache what they touch, but
 * own nothing.
 */
public final class ChunkPort {
  private final Board board;
  private final Processor processor;
  private final MachineTx tx;
  private final CoreLease threadsLease;
  private final @Nullable Stopwatch stopwatch;

  public ChunkPort(Board board) {
    this.board = board;
    // Not the thread's own, which gives its core back whenever the body waits.
    MachineCpu cpu = board.newCpu();
    this.processor = cpu.processor();
    this.tx = (MachineTx) cpu.tx();
    this.threadsLease = board.cpu().processor().lease();
    this.stopwatch = processor.instruments.stopwatch;
  }

  /** Takes a core, or returns false if none is free. */
  public boolean open() {
    threadsLease.moveSeatTo(processor.lease());
    processor.lease().enterSection();
    boolean held = processor.lease().isHeld();
    if (!held) {
      close();
    }
    return held;
  }

  public void close() {
    processor.lease().leaveSection();
    processor.lease().moveSeatTo(threadsLease);
  }

  public int core() {
    return processor.lease().core().id;
  }

  public int lineOf(long address) {
    return board.lineOf(address);
  }

  /** Returns the handle for ordinary accesses from this core. */
  public MachineTx tx() {
    return tx;
  }

  /**
   * Fetches a line whose value comes from elsewhere. The directory takes even a store's for a read.
   */
  public void fetch(Slot slot, Object base, int index, long address, boolean write) {
    processor.instruments.announce(slot, base, index, address, write);
    processor.memory.prepareLoad(address);
    if (processor.instruments.isLogging()) {
      log((write ? "stores " : "loads ") + slot.describe(base, index));
    }
  }

  /**
   * Expands a signature over those of the cache's sets, drops the lines that match, and returns how
   * many.
   */
  public int dropLines(BitSet sets, IntPredicate matches) {
    processor.poll();
    Cache cache = processor.lease().core().cache;
    int ways = board.profile.ways();
    int dropped = 0;
    for (int set = sets.nextSetBit(0); set >= 0; set = sets.nextSetBit(set + 1)) {
      for (int way = set * ways; way < (set + 1) * ways; way++) {
        if (cache.lineAt(way) != Cache.ABSENT && matches.test(cache.lineAt(way))) {
          cache.invalidate(way);
          dropped++;
        }
      }
    }
    return dropped;
  }

  /** Distrusts the cache if the body ran out of stack. */
  public void checkForDamage(@Nullable Throwable thrown) {
    processor.checkForDamage(thrown);
  }

  public void charge(Cost cost) {
    if (stopwatch != null) {
      stopwatch.strand.advance(board.profile.cycles(cost));
    }
  }

  public void showBegun() {
    if (stopwatch != null) {
      stopwatch.begun();
    }
  }

  public void showCommitted() {
    if (stopwatch != null) {
      stopwatch.committed();
    }
  }

  public void showSquashed(String detail, int by) {
    charge(Cost.ABORT);
    if (stopwatch != null) {
      stopwatch.aborted(detail, by < 0 ? OptionalInt.empty() : OptionalInt.of(by));
    }
  }

  private void log(String event) {
    requireNonNull(stopwatch).log(event);
  }
}
