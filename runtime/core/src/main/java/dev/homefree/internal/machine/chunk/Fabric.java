package dev.homefree.internal.machine.chunk;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.WriteObserver;
import dev.homefree.internal.machine.commit.Commit;
import dev.homefree.internal.machine.commit.CommitProtocol;
import dev.homefree.internal.machine.commit.Footprint;
import dev.homefree.internal.machine.commit.Topology;
import dev.homefree.machine.ChunkEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntArrayList;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * A machine's lazy conflict policy: its running chunks, and what a commit does to them.
 *
 * <p>A chunk adds a location to R before it loads it through its cache, and so becomes a sharer. A
 * granted commit writes each line back, which yields the sharers, and shows W to them. A reader
 * either comes after the write-back and sees it, or before and is squashed. It may see part of a
 * commit meanwhile, but the protocol will not let it commit on that.
 */
public final class Fabric implements WriteObserver {
  /** BulkSC's Private Buffer. */
  private static final int PRIVATE_BUFFER_LINES = 24;

  /**
   * A core that falls further behind than this has lost nothing but some needless invalidations.
   */
  private static final int EXPANSIONS_KEPT = 16;

  private static final int NOBODY = CoreByLine.NONE;

  final Board board;
  final Design design;
  final Exchange exchange;
  final Turnstile turnstile = new Turnstile();

  /** Data that the program has declared private, by identity. Replaced, never changed. */
  private volatile Set<Object> declaredPrivate = Set.of();

  /**
   * The unsettled commits, and perhaps some settled ones. Replaced, never changed, and published
   * before the protocol hears of a commit.
   */
  private volatile List<Commit> inFlight = List.of();

  private final CommitProtocol protocol;
  private final @Nullable Chunk[] running;
  private final List<Commit> unsettled = new ArrayList<>();

  /** A line is at home beside the first core to touch it. */
  private final CoreByLine homes = new CoreByLine();

  /** The lines that one core has committed and no other has touched since. */
  private final CoreByLine dirtyIn = new CoreByLine();

  /**
   * By core: the Ws that it has been shown, and has yet to expand over its cache. Its holder takes
   * them without the lock.
   */
  private final List<Queue<Footprint>> unexpanded;

  private final PerThread<ChunkRunner> runners = new PerThread<>(() -> new ChunkRunner(this));
  private long requests;

  public Fabric(Board board, Design design) {
    this.board = board;
    this.design = design;
    this.exchange = new Exchange(board);
    this.protocol = design.protocol().apply(new Topology(exchange, board.cores(), board.profile));
    this.running = new Chunk[board.cores()];
    this.unexpanded =
        Stream.<Queue<Footprint>>generate(() -> new MpscAtomicArrayQueue<>(EXPANSIONS_KEPT))
            .limit(board.cores())
            .toList();
  }

  public int starvationLimit() {
    return design.starvationLimit();
  }

  public ChunkRunner runner() {
    return runners.get();
  }

  public long total(ChunkEvent event) {
    return exchange.total(event);
  }

  public void enrol(long phase) {
    exchange.update(() -> turnstile.enrol(phase));
  }

  public void declarePrivate(Object data) {
    exchange.update(
        () -> {
          Set<Object> more = Collections.newSetFromMap(new IdentityHashMap<>());
          more.addAll(declaredPrivate);
          more.add(data);
          declaredPrivate = more;
        });
  }

  boolean isDeclaredPrivate(Object base) {
    return !declaredPrivate.isEmpty() && declaredPrivate.contains(base);
  }

  @Nullable Footprint nextUnexpanded(int core) {
    return unexpanded.get(core).poll();
  }

  /**
   * On real threads, records a first touch without the exchange's lock, unless a commit may be
   * about to write the line. One that begins meanwhile is no different from one that begins just
   * after.
   */
  boolean tryNote(Chunk chunk, boolean write, int line, int key) {
    if (design.findsPrivateData() || board.timing != null) {
      return false;
    }
    for (Commit commit : inFlight) {
      if (commit.writes.mayHaveLine(line)) {
        return false;
      }
    }
    chunk.add(write, key, homes.setIfAbsent(line, chunk.core));
    return true;
  }

  // The rest is called under the exchange's lock, except where it takes it.

  void register(Chunk chunk) {
    running[chunk.core] = chunk;
  }

  void unregister(Chunk chunk) {
    running[chunk.core] = null;
    forgetSettled();
  }

  private void forgetSettled() {
    unsettled.removeIf(Commit::isSettled);
    if (!unsettled.equals(inFlight)) {
      inFlight = List.copyOf(unsettled);
    }
  }

  /** Returns whether a first touch of the line must wait for a commit. */
  boolean blocks(Chunk chunk, int line) {
    Chunk owner = privateWriterOf(line);
    return protocol.blocks(line, homeOf(line, chunk))
        || (owner != null && owner != chunk && owner.commit != null && !owner.commit.isSettled());
  }

  void noteRead(Chunk chunk, int line, int key) {
    chunk.top().reads().add(key, touch(chunk, line));
  }

  void noteWrite(Chunk chunk, int line, int key, Object base) {
    int home = touch(chunk, line);
    boolean hasRoom =
        chunk.privateLines.containsKey(line) || chunk.privateLines.size() < PRIVATE_BUFFER_LINES;
    if (isDeclaredPrivate(base)
        || (design.findsPrivateData() && dirtyIn.get(line) != NOBODY && hasRoom)) {
      chunk.privateLines.putIfAbsent(line, chunk.levels.size() - 1);
    } else {
      chunk.top().writes().add(key, home);
    }
  }

  /** Ends another core's private use of the line, and returns the line's home. */
  private int touch(Chunk chunk, int line) {
    int home = homes.setIfAbsent(line, chunk.core);
    if (design.findsPrivateData() && dirtyIn.get(line) != chunk.core) {
      makePublic(line, home);
    }
    return home;
  }

  private int homeOf(int line, Chunk toucher) {
    return homes.get(line) == NOBODY ? toucher.core : homes.get(line);
  }

  private void makePublic(int line, int home) {
    Chunk owner = privateWriterOf(line);
    dirtyIn.set(line, NOBODY);
    if (owner != null && owner.commit == null) {
      owner.makePublic(line, home);
    }
  }

  private @Nullable Chunk privateWriterOf(int line) {
    int core = dirtyIn.get(line);
    Chunk chunk = core == NOBODY || !design.findsPrivateData() ? null : running[core];
    return chunk != null && chunk.privateLines.containsKey(line) ? chunk : null;
  }

  boolean isQuiet() {
    unsettled.removeIf(Commit::isSettled);
    return unsettled.isEmpty();
  }

  /** Waits until the commits granted so far are visible everywhere. */
  public void awaitGrantedCommits() {
    List<Commit> granted = new ArrayList<>();
    exchange.update(() -> unsettled.stream().filter(Commit::isGranted).forEach(granted::add));
    exchange.await(() -> granted.stream().allMatch(Commit::isSettled), "earlier commits");
  }

  Commit request(Chunk chunk, IntUnaryOperator lineOfStore) {
    Footprint reads = new Footprint(design.tracking());
    Footprint writes = new Footprint(design.tracking());
    for (Chunk.Level level : chunk.levels) {
      reads.addAll(level.reads());
      writes.addAll(level.writes());
    }
    Commit commit = new Request(chunk, reads, writes, lineOfStore);
    chunk.commit = commit;
    unsettled.add(commit);
    forgetSettled();
    protocol.request(commit);
    return commit;
  }

  /** Returns false if the chunk has been granted already. */
  boolean squash(Chunk chunk, int from, AbortCause cause, int by) {
    Commit commit = chunk.commit;
    if (commit != null && !commit.squash()) {
      return false;
    }
    if (!chunk.isSquashed()) {
      chunk.cause = cause;
      chunk.squashedBy = by;
      if (commit != null) {
        protocol.cancel(commit);
      }
    }
    chunk.squashedFrom = Math.min(chunk.squashedFrom, from);
    return true;
  }

  @Override
  public void written(int line) {
    exchange.update(
        () -> {
          squashUsersOf(line, NOBODY);
          dirtyIn.set(line, NOBODY);
        });
  }

  private void squashUsersOf(int line, int writer) {
    for (Chunk chunk : running) {
      if (chunk != null && chunk.core != writer) {
        int from =
            chunk.oldest(
                level ->
                    level.reads().mayHaveLine(line)
                        || (!design.mergesWrites() && level.writes().mayHaveLine(line)));
        if (from != Chunk.STANDING) {
          squash(chunk, from, AbortCause.CONFLICT, writer);
        }
      }
    }
  }

  private final class Request extends Commit {
    private final Chunk chunk;
    private final long requestedAt = exchange.now();

    /** The entries of the chunk's stores that are yet to be written back, by line. */
    private final Int2ObjectHashMap<IntArrayList> stores = new Int2ObjectHashMap<>();

    /** In the order of their first stores. */
    private final IntArrayList lines = new IntArrayList();

    Request(Chunk chunk, Footprint reads, Footprint writes, IntUnaryOperator lineOfStore) {
      super(chunk.core, ++requests, reads, writes);
      this.chunk = chunk;
      for (int entry = 0; entry < chunk.stores.size(); entry++) {
        int line = lineOfStore.applyAsInt(entry);
        if (!stores.containsKey(line)) {
          stores.put(line, new IntArrayList());
          lines.addInt(line);
        }
        requireNonNull(stores.get(line)).addInt(entry);
      }
    }

    /**
     * Private lines need no arbitration. Whoever has touched one after all is squashed on the spot.
     */
    @Override
    protected void granted() {
      for (int line : chunk.privateLines.keySet()) {
        exchange.count(ChunkEvent.PRIVATE_LINE);
        if (writeBack(line) != 0) {
          squashUsersOf(line, core);
        }
      }
      if (writes.size() == 0) {
        exchange.count(ChunkEvent.EMPTY_WRITE_SET);
      }
    }

    @Override
    protected void acknowledged() {
      exchange.add(ChunkEvent.COMMIT_LATENCY, exchange.now() - requestedAt);
    }

    @Override
    protected long publish(int module) {
      long sharers = 0;
      for (int i = 0; i < lines.size(); i++) {
        int line = lines.getInt(i);
        if (homes.get(line) == module) {
          sharers |= writeBack(line);
        }
      }
      // A core that lost a line over one word is no sharer, yet may have read another.
      return design.tracking().byWord() ? (-1L >>> -running.length) & ~(1L << core) : sharers;
    }

    private long writeBack(int line) {
      IntArrayList entries = stores.remove(line);
      if (entries == null) {
        return 0;
      }
      long sharers = board.publish(core, line, () -> entries.forEachInt(chunk.stores::writeBack));
      if (design.findsPrivateData()) {
        dirtyIn.set(line, core);
      }
      return sharers;
    }

    @Override
    protected @Nullable Commit invalidate(int receiver) {

      if (design.tracking().shape() != null) {
        unexpanded.get(receiver).offer(writes);
      }
      Chunk victim = running[receiver];
      if (victim == null) {
        return null;
      }
      boolean wasStanding = !victim.isSquashed();
      int from = victim.oldest(level -> hits(level, Footprint::mayMeet));
      if (from == Chunk.STANDING
          || !Fabric.this.squash(victim, from, AbortCause.CONFLICT, core)
          || !wasStanding) {
        return null;
      }
      if (victim.oldest(level -> hits(level, Footprint::meets)) == Chunk.STANDING) {
        exchange.count(ChunkEvent.ALIASED_SQUASH);
      }
      return victim.commit;
    }

    private boolean hits(Chunk.Level level, BiPredicate<Footprint, Footprint> meet) {
      return meet.test(writes, level.reads())
          || (!design.mergesWrites() && meet.test(writes, level.writes()));
    }
  }
}
