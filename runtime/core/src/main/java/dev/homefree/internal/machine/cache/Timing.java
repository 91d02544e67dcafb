package dev.homefree.internal.machine.cache;

import dev.homefree.internal.machine.clock.Schedule;
import dev.homefree.internal.machine.clock.Scheduler;
import dev.homefree.internal.machine.clock.Strand;
import dev.homefree.internal.machine.clock.Timeline;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Span;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a machine's coherence requests cost on the simulated clock. The protocol calls this before
 * it acts, and never while it holds a directory entry, so those are the points where threads
 * switch.
 *
 * <p>A request that takes a line from another core reaches that core early in the transfer, and the
 * rest is the line's journey back. A line makes one journey at a time, so requests for a contended
 * one queue. A core stalls for loads and atomic instructions. Plain stores go on in the background,
 * as from a store buffer, and only a commit or an atomic instruction waits for them.
 */
public final class Timing {
  /** Turns the time-outs that programs give into cycles. */
  public static final int CYCLES_PER_NANO = 3;

  private static final int INITIAL_LINES = 256;

  public final Scheduler scheduler;
  public final Distances distances;
  final PageTable pages;
  private final Hierarchy hierarchy;

  private final Board board;
  private final Timeline timeline;
  private final boolean timed;

  /** By line: one more than the core that has written it since another last fetched it, or zero. */
  private byte[] dirtyIn = new byte[INITIAL_LINES];

  private long[] busyUntil = new long[INITIAL_LINES];
  private long accesses;

  /** Whether the running thread's next write is an atomic instruction's. */
  private boolean atomic;

  /** By core: when its stores so far will all have completed. */
  private final long[] drainedAt = new long[Board.MAX_CORES];

  /**
   * By core: the work that its running chunk did while the last one was committing, and has yet to
   * be credited with.
   */
  private final long[] headStart = new long[Board.MAX_CORES];

  /** What is left of the running thread's request once the protocol has acted on it. */
  private long inFlight;

  Timing(Board board, Schedule schedule, int maxSpans) {
    this.board = board;
    this.pages = new PageTable(board.lineShift);
    this.distances = new Distances(board.profile, board.cores());
    this.hierarchy = new Hierarchy(board.profile, distances);
    this.timeline = new Timeline(maxSpans);
    this.timed = schedule.isTimed();
    this.scheduler =
        new Scheduler(
            schedule, board.cores(), lookahead(), timeline, strand -> board.seat(strand.core));
  }

  /** The least time in which a request reaches another thread. */
  private int lookahead() {
    boolean hyperthreads = board.cores() > board.profile.physicalCores();
    return Math.min(
        cycles(Cost.REQUEST), hyperthreads ? Math.max(1, cycles(Cost.REFILL)) : Integer.MAX_VALUE);
  }

  public long accesses() {
    return accesses;
  }

  public List<Span> timeline() {
    return timeline.spans();
  }

  public static long nanosToCycles(long nanos) {
    return nanos >= Strand.NEVER / CYCLES_PER_NANO
        ? Strand.NEVER
        : Math.max(0, nanos) * CYCLES_PER_NANO;
  }

  int cycles(Cost cost) {
    return board.profile.cycles(cost);
  }

  boolean isTimed() {
    return timed;
  }

  void beforeAccess(Strand strand, int line) {
    accesses++;
    strand.watch(line);
    strand.advance(execute(strand, cycles(Cost.HIT) + cycles(Cost.INSTRUCTIONS)));
    strand.step();
  }

  /**
   * Returns how long so many cycles of instructions take from now. They take twice that beside a
   * busy hyperthread.
   */
  long execute(Strand strand, long cycles) {
    Strand sibling = siblingOf(strand.core);
    boolean shares = sibling != null && sibling.isBusy() && cycles < Strand.NEVER / 2;
    return lessHeadStart(strand, shares ? 2 * cycles : cycles);
  }

  @Nullable Strand siblingOf(int core) {
    int sibling = Hyperthreads.siblingOf(board.profile, core);
    return sibling < board.cores() ? scheduler.strandOn(sibling) : null;
  }

  void setHeadStart(Strand strand, long cycles) {
    headStart[strand.core] = cycles;
  }

  private long lessHeadStart(Strand strand, long cycles) {
    long credit = Math.min(cycles, headStart[strand.core]);
    headStart[strand.core] -= credit;
    return cycles - credit;
  }

  int tripHome(Strand strand, int line) {
    return hierarchy.tripHome(strand.core, line);
  }

  /** Takes the thread back to when it issued a store that has just completed. */
  void postStore(Strand strand, long issued) {
    if (board.profile.storeBuffer()) {
      drainedAt[strand.core] = Math.max(drainedAt[strand.core], strand.time());
      strand.advance(issued - strand.time());
    }
  }

  void beforeAtomic(Strand strand) {
    drainStores(strand);
    atomic = true;
  }

  void drainStores(Strand strand) {
    strand.advance(Math.max(0, drainedAt[strand.core] - strand.time()));
  }

  void beforeRead(int line) {
    Strand strand = timedStrand(line);
    if (strand == null) {
      return;
    }
    boolean inSecondLevel = hierarchy.touchSecondLevel(strand.core, line);
    if (board.directory.isSharedBy(line, strand.core) || isDirtyIn(line, strand)) {
      stall(strand, inSecondLevel ? cycles(Cost.REFILL) : hierarchy.fetch(strand.core, line));
    } else if (!isOwnedByAnother(line, strand)) {
      stall(
          strand,
          dirtyIn[line] != 0
              ? transfer(strand, dirtyIn[line] - 1)
              : hierarchy.fetch(strand.core, line));
    }
    // Perhaps only since the request set out.
    if (isOwnedByAnother(line, strand)) {
      takeFromAnother(strand, line, board.directory.ownerOf(line));
    }
    if (!isDirtyIn(line, strand)) {
      dirtyIn[line] = 0;
    }
  }

  private void stall(Strand strand, int cycles) {
    strand.advance(lessHeadStart(strand, cycles));
    strand.step();
  }

  /** A hyperthread's line is in the core already. */
  private int transfer(Strand strand, int from) {
    return from == Hyperthreads.siblingOf(board.profile, strand.core)
        ? Math.max(1, cycles(Cost.REFILL))
        : cycles(Cost.TRANSFER) + distances.roundTrip(strand.core, from);
  }

  void beforeWrite(int line) {
    Strand strand = timedStrand(line);
    if (strand == null) {
      return;
    }
    long issued = strand.time();
    boolean stalls = atomic || !board.profile.storeBuffer();
    atomic = false;
    hierarchy.touchSecondLevel(strand.core, line);
    if (board.directory.sharers(line) == 0 && dirtyIn[line] == 0) {
      stall(strand, hierarchy.fetch(strand.core, line));
    }
    long others = board.directory.sharers(line) & ~(1L << strand.core);
    if (dirtyIn[line] != 0 && !isDirtyIn(line, strand)) {
      others |= 1L << (dirtyIn[line] - 1);
    }
    if (others != 0) {
      takeFromAnother(strand, line, farthest(strand, others));
    }
    dirtyIn[line] = (byte) (strand.core + 1);
    if (!stalls) {
      // The thread acts for its store at the time it lands, and then goes back to when it issued
      // it.
      drainedAt[strand.core] = Math.max(drainedAt[strand.core], strand.time() + inFlight);
      inFlight = issued - strand.time();
    }
  }

  private boolean isDirtyIn(int line, Strand strand) {
    return dirtyIn[line] == strand.core + 1;
  }

  private boolean isOwnedByAnother(int line, Strand strand) {
    int owner = board.directory.ownerOf(line);
    return owner != Directory.NO_CORE && owner != strand.core;
  }

  private int farthest(Strand strand, long cores) {
    int farthest = Long.numberOfTrailingZeros(cores);
    for (long rest = cores & (cores - 1); rest != 0; rest &= rest - 1) {
      int core = Long.numberOfTrailingZeros(rest);
      farthest = transfer(strand, core) > transfer(strand, farthest) ? core : farthest;
    }
    return farthest;
  }

  private void takeFromAnother(Strand strand, int line, int holder) {
    int transfer = transfer(strand, holder);
    busyUntil[line] = Math.max(strand.time(), busyUntil[line]) + transfer;
    int back = Math.max(0, transfer - cycles(Cost.REQUEST) - distances.oneWay(strand.core, holder));
    strand.advance(busyUntil[line] - back - strand.time());
    strand.visibleStep();
    inFlight = back;
  }

  private @Nullable Strand timedStrand(int line) {
    Strand strand = timed ? scheduler.current() : null;
    if (strand != null && line >= dirtyIn.length) {
      dirtyIn = Arrays.copyOf(dirtyIn, 2 * Integer.highestOneBit(line));
      busyUntil = Arrays.copyOf(busyUntil, dirtyIn.length);
    }
    return strand;
  }

  /** Wakes the threads that wait on the line, as a spinning thread would miss on it. */
  void afterWrite(int line) {
    scheduler.changed(line);
    afterRequest();
  }

  void afterRequest() {
    Strand strand = scheduler.current();
    if (strand != null) {
      strand.advance(inFlight);
      inFlight = 0;
    }
  }

  void published(int core, int line) {
    if (timedStrand(line) != null) {
      dirtyIn[line] = (byte) (core + 1);
    }
    scheduler.changed(line);
  }

  void mailFor(int core) {
    scheduler.changed(mailboxOf(core));
  }

  /** What a strand watches to hear of mail. Lines are the numbers from zero. */
  static int mailboxOf(int core) {
    return ~core;
  }
}
