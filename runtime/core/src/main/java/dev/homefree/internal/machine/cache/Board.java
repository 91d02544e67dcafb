package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.clock.Schedule;
import dev.homefree.internal.machine.clock.Strand;
import dev.homefree.machine.Profile;
import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The shared parts of one machine, and its coherence protocol.
 *
 * <p>A line stays in a core's cache from one transaction to the next, so a hit writes nothing
 * shared. A requestor does not abort its victims. It posts to their inboxes <em>before</em> it uses
 * the line, and each victim checks its inbox <em>after</em> every load and as it commits. So a load
 * that could have seen a newer value is never confirmed, and a requestor never waits for its victim
 * to be scheduled. The one thing it waits for is a write-back in progress, during which the inbox
 * is shut.
 *
 * <p>Locks are taken in the order directory entry, then inbox; a committing core takes only its own
 * inbox.
 */
public final class Board {
  /** One bit each in a directory entry. */
  public static final int MAX_CORES = Long.SIZE;

  /** How many physical lines there are. */
  public static final int LINES = 1 << Directory.LINE_BITS;

  public final Profile profile;

  /** Null unless the machine has a simulated clock. */
  public final @Nullable Timing timing;

  final boolean tracing;
  final int lineShift;
  final Directory directory = new Directory();
  final ParkingLot parkingLot = new ParkingLot();

  /** Per-thread state is held weakly, and pending injections must outlive a collection. */
  final Set<Processor> keptAlive = ConcurrentHashMap.newKeySet();

  /** Filled on demand. A core is published here before any directory entry names it. */
  private final AtomicReferenceArray<@Nullable Core> cores;

  private final long seed;

  /** Set while the machine is built, if at all, and published with it. */
  private @Nullable WriteObserver observer;

  private final PerThread<MachineCpu> cpus = new PerThread<>(this::newCpu);

  public Board(
      Profile profile,
      int cores,
      long seed,
      boolean tracing,
      @Nullable Schedule schedule,
      int maxSpans) {
    this.profile = profile;
    this.cores = new AtomicReferenceArray<>(cores);
    this.seed = seed;
    this.tracing = tracing;
    this.lineShift = Integer.numberOfTrailingZeros(profile.lineBytes());
    this.timing = schedule == null ? null : new Timing(this, schedule, maxSpans);
  }

  /** Returns the calling thread's strand, if it is a simulated one. */
  public @Nullable Strand strand() {
    return timing == null ? null : timing.scheduler.current();
  }

  /** Has simulated threads that wait for something outside simulated memory look at it again. */
  public void signal() {
    if (timing != null) {
      timing.scheduler.signal();
    }
  }

  /** Returns the time by which time-outs go. */
  public long nanoTime() {
    Strand strand = strand();
    return strand == null ? System.nanoTime() : strand.time() / Timing.CYCLES_PER_NANO;
  }

  int lineOf(long address) {
    return timing == null
        ? (int) (address >>> lineShift) & (LINES - 1)
        : timing.pages.lineOf(address);
  }

  /** Under a simulated clock, reports give physical addresses, which are the same in every run. */
  long reportedAddress(long address) {
    return timing == null
        ? address
        : (long) lineOf(address) << lineShift | (address & (profile.lineBytes() - 1));
  }

  /** Gives the calling thread a core for life. No ordinary thread may run meanwhile. */
  void seat(int id) {
    Core core = coreMadeIfNeeded(id);
    boolean shares = requireNonNull(timing).siblingOf(id) != null;
    core.cache.useWays(shares ? Math.max(1, profile.ways() / 2) : profile.ways());
    cpu().processor().lease().seatAt(core);
  }

  public MachineCpu cpu() {
    return cpus.get();
  }

  /** Returns another processor for the calling thread, unconnected with what its own is doing. */
  public MachineCpu newCpu() {
    return new MachineCpu(new Processor(this), ThreadState.current());
  }

  public void observeWrites(WriteObserver value) {
    observer = value;
  }

  public int cores() {
    return cores.length();
  }

  /** Returns a core that is now the caller's, or null if all are taken. */
  @Nullable Core leaseAnyCore() {
    for (int id = 0; id < cores.length(); id++) {
      Core core = coreMadeIfNeeded(id);
      if (core.tryLease()) {
        return core;
      }
    }
    return null;
  }

  private Core coreMadeIfNeeded(int id) {
    if (cores.get(id) == null) {
      cores.compareAndSet(id, null, new Core(id, profile, seed, timing == null));
    }
    return core(id);
  }

  /** Makes {@code reader} a sharer of the line. */
  void share(Core reader, int line, @Nullable Note note) {
    beforeRead(line);
    if (directory.isSharedBy(line, reader.id)) {
      return;
    }
    directory.update(
        line,
        owner -> {
          int remaining = recallFromOwner(owner, reader.id, line, note);
          directory.setSharers(line, directory.sharers(line) | bitOf(reader.id));
          return remaining;
        });
    afterRequest();
  }

  /** Readies a line for a load by a thread with no core. */
  void shareWithoutCache(int line, @Nullable Note note) {
    beforeRead(line);
    directory.update(line, owner -> recallFromOwner(owner, Directory.NO_CORE, line, note));
    afterRequest();
  }

  /** Makes {@code writer} the line's only holder, so that it may write it speculatively. */
  void own(Core writer, int line, @Nullable Note note) {
    beforeWrite(line);
    directory.update(
        line,
        owner -> {
          invalidateAllBut(bitOf(writer.id), line, note);
          return writer.id;
        });
    // Sleepers read the line again, as spinning threads would, and so abort the writer or see it.
    parkingLot.wakeAll(line);
    afterWrite(line);
  }

  /**
   * Tells the line's other holders of an epoch's speculative store, and lets them keep it. If there
   * are none, the writer becomes its owner, and so hears of the first who comes.
   *
   * @return whether there are others
   */
  boolean hintStore(Core writer, int line, Note sender) {
    beforeWrite(line);
    boolean[] shared = {false};
    directory.update(
        line,
        owner -> {
          long others = directory.sharers(line) & ~bitOf(writer.id);
          post(others, Inbox.read(line), sender);
          directory.setSharers(line, others | bitOf(writer.id));
          shared[0] = others != 0;
          return others != 0 ? Directory.NO_CORE : writer.id;
        });
    afterRequest();
    return shared[0];
  }

  /**
   * Runs {@code store}, which writes the line in place, while nobody else can obtain the line.
   *
   * <p>The line is left without an owner, so that a later speculative write wakes the sleepers that
   * this store spares. The writer takes no copy of a line that only others have, such as a queue
   * node that it signals: they would just have to invalidate it again.
   *
   * @param writer the storing core, or {@link Directory#NO_CORE}
   */
  void storeInPlace(int writer, int line, @Nullable Note note, Runnable store) {
    beforeWrite(line);
    directory.update(
        line,
        owner -> {
          long sharers = directory.sharers(line);
          invalidateAllBut(sharers == 0 ? bitOf(writer) : sharers & bitOf(writer), line, note);
          // Keeps the store after the invalidations and, as it may free a lock, all earlier
          // accesses.
          VarHandle.releaseFence();
          store.run();
          return Directory.NO_CORE;
        });
    parkingLot.wakeSatisfied(line);
    afterWrite(line);
  }

  /**
   * Writes back one line of a granted chunk, for whichever thread delivers its commit. The commit
   * protocol has charged the time, and tells the other chunks.
   *
   * @return the other cores that had the line
   */
  public long publish(int committer, int line, Runnable store) {
    long[] others = {0};
    directory.update(
        line,
        owner -> {
          others[0] = directory.sharers(line) & ~bitOf(committer);
          invalidateAllBut(bitOf(committer), line, null);
          // Keeps the store after the invalidations.
          VarHandle.releaseFence();
          store.run();
          return Directory.NO_CORE;
        });
    parkingLot.wakeSatisfied(line);
    if (timing != null) {
      timing.published(committer, line);
    }
    return others[0];
  }

  private void beforeRead(int line) {
    if (timing != null) {
      timing.beforeRead(line);
    }
  }

  private void beforeWrite(int line) {
    if (timing != null) {
      timing.beforeWrite(line);
    }
  }

  private void afterRequest() {
    if (timing != null) {
      timing.afterRequest();
    }
  }

  private void afterWrite(int line) {
    if (observer != null) {
      observer.written(line);
    }
    if (timing != null) {
      timing.afterWrite(line);
    }
  }

  /** Returns the line's owner once {@code reader} may read it. */
  private int recallFromOwner(int owner, int reader, int line, @Nullable Note note) {
    if (owner == Directory.NO_CORE || owner == reader) {
      return owner;
    }
    post(bitOf(owner), Inbox.read(line), note);
    return Directory.NO_CORE;
  }

  private void invalidateAllBut(long kept, int line, @Nullable Note note) {
    post(directory.sharers(line) & ~kept, Inbox.write(line), note);
    directory.setSharers(line, kept);
  }

  private void post(long recipients, int message, @Nullable Note note) {
    for (long rest = recipients; rest != 0; rest &= rest - 1) {
      int id = Long.numberOfTrailingZeros(rest);
      core(id).inbox.post(message, note);
      if (timing != null) {
        timing.mailFor(id);
      }
    }
  }

  private static long bitOf(int core) {
    return core == Directory.NO_CORE ? 0 : 1L << core;
  }

  private Core core(int id) {
    return requireNonNull(cores.get(id));
  }
}
