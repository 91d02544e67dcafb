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

  // When the last commit was asked for, and when it was over.
  private long requestedAt;
  private long committedAt;

  private long writtenBackAt;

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
    long issued = stopwatch == null ? 0 : stopwatch.strand.time();
    processor.memory.prepareLoad(address);
    if (write && stopwatch != null) {
      timing().postStore(stopwatch.strand, issued);
    }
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
    charge(cost, 1);
  }

  public void charge(Cost cost, int times) {
    if (stopwatch != null) {
      stopwatch.strand.advance((long) times * board.profile.cycles(cost));
    }
  }

  /** Queues lines to be written back, one after another, while the core goes on. */
  public void writeBackBehind(int lines) {
    if (stopwatch != null && lines > 0) {
      writtenBackAt =
          Math.max(writtenBackAt, stopwatch.strand.time())
              + (long) lines * board.profile.cycles(Cost.WRITE_BACK);
    }
  }

  public void awaitWriteBacks() {
    if (stopwatch != null) {
      stopwatch.strand.advance(Math.max(0, writtenBackAt - stopwatch.strand.time()));
    }
  }

  /** Charges for the distance to the line's home and back. */
  public void chargeTripHome(int line) {
    if (stopwatch != null) {
      stopwatch.strand.advance(timing().tripHome(stopwatch.strand, line));
    }
  }

  /** Called as a chunk ends. Its stores must have their lines before it asks to commit. */
  public void beforeCommit() {
    if (stopwatch != null) {
      timing().setHeadStart(stopwatch.strand, 0);
      requestedAt = stopwatch.strand.time();
      timing().drainStores(stopwatch.strand);
      awaitWriteBacks();
    }
  }

  public void afterCommit() {
    committedAt = stopwatch == null ? 0 : stopwatch.strand.time();
    showCommitted();
  }

  /**
   * Called as a chunk begins. With two in flight, a chunk that follows a commit at once would have
   * run during it. The thread has waited for the commit, so that time now counts towards this
   * chunk's work. After a squash it is lost.
   */
  public void beginChunk() {
    if (stopwatch != null && board.profile.chunksInFlight() > 1) {
      boolean follows = stopwatch.strand.time() == committedAt;
      timing().setHeadStart(stopwatch.strand, follows ? committedAt - requestedAt : 0);
    }
    showBegun();
  }

  private Timing timing() {
    return requireNonNull(board.timing);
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
      timing().setHeadStart(stopwatch.strand, 0);
      stopwatch.aborted(detail, by < 0 ? OptionalInt.empty() : OptionalInt.of(by));
    }
  }

  private void log(String event) {
    requireNonNull(stopwatch).log(event);
  }
}
