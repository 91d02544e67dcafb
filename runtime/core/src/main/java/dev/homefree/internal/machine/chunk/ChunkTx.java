package dev.homefree.internal.machine.chunk;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.base.section.Headroom;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.ChunkPort;
import dev.homefree.internal.machine.commit.Commit;
import dev.homefree.internal.machine.commit.Footprint;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Cost;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One thread's chunk: its handle, and the steps from which sections and runners make attempts. */
public final class ChunkTx extends SectionAccess {
  private final Fabric fabric;
  private final Exchange exchange;
  private final Design design;
  private final ThreadState state;
  private final ChunkPort port;
  private final Occupancy occupancy;
  private final Chunk chunk = new Chunk();

  /**
   * Whether the real lock, and not the sole right to commit, is what makes this handle irrevocable.
   */
  private final boolean underLock;

  private long phase = Turnstile.UNORDERED;
  private boolean speculating;
  private boolean hasSoleRight;
  private int accesses;

  public ChunkTx(Fabric fabric, ThreadState state, boolean underLock) {
    super(state);
    this.fabric = fabric;
    this.exchange = fabric.exchange;
    this.design = fabric.design;
    this.state = state;
    this.underLock = underLock;
    this.port = new ChunkPort(fabric.board);
    this.occupancy = new Occupancy(fabric.board.profile, design.overflowTakesToken());
  }

  public boolean isOn(Fabric other) {
    return fabric == other;
  }

  /** Takes a core for one or more attempts, or returns false if none is free. */
  public boolean open(long inPhase) {
    if (!port.open()) {
      return false;
    }
    phase = inPhase;
    chunk.core = port.core();
    exchange.update(() -> fabric.register(chunk));
    return true;
  }

  /** Lets go of the core, the sole right to commit, and any attempt. */
  public void release() {
    expire();
    speculating = false;
    hasSoleRight = false;
    exchange.update(
        () -> {
          fabric.unregister(chunk);
          fabric.turnstile.withdraw(chunk);
          chunk.clear();
        });
    occupancy.end(false);
    port.close();
  }

  /**
   * Starts an attempt, or a further section of the running one, and returns that section's level.
   */
  public int beginLevel() {
    int level = chunk.levels.size();
    if (level == 0) {
      accesses = 0;
      expandInvalidations();
      port.beginChunk();
    }
    Footprint.Tracking tracking = design.tracking();
    Chunk.Level next =
        new Chunk.Level(
            new Footprint(tracking),
            new Footprint(tracking),
            level == 0 ? 0 : chunk.stores.seal(),
            state.effectCount());
    chunk.push(next);
    speculating = true;
    track();
    return level;
  }

  /**
   * Bulk invalidation. The lines really written have gone already, so what this drops is aliases.
   */
  private void expandInvalidations() {
    for (Footprint writes; (writes = fabric.nextUnexpanded(chunk.core)) != null; ) {
      exchange.add(
          ChunkEvent.ALIASED_INVALIDATION,
          port.dropLines(writes.sets(fabric.board.profile.sets()), writes::mayHaveLine));
    }
  }

  void mergeDown(int level) {
    exchange.update(() -> chunk.mergeDown(level));
  }

  int levels() {
    return chunk.levels.size();
  }

  int accesses() {
    return accesses;
  }

  boolean hasOverflowed() {
    return occupancy.hasSpilled();
  }

  /**
   * Rolls a squashed attempt back, unless the conflict lies below that level. Returns the level, or
   * -1.
   */
  public int rollBack(int notBelow) {
    int[] level = {-1};
    exchange.update(
        () -> {
          if (chunk.squashedFrom >= notBelow) {
            level[0] = chunk.squashedFrom;
            state.takeEffects(chunk.levels.get(level[0]).firstEffect());
            chunk.rollBack();
          }
        });
    if (level[0] == 0) {
      occupancy.end(false);
      port.showSquashed(chunk.cause.name().toLowerCase(Locale.ROOT), chunk.squashedBy);
    }
    if (level[0] >= 0) {
      exchange.count(level[0] == 0 ? ChunkEvent.SQUASH : ChunkEvent.PARTIAL_ROLLBACK);
    }
    return level[0];
  }

  public AbortCause cause() {
    return chunk.cause;
  }

  /** Asks to commit, and waits until the commit is visible everywhere or the chunk is squashed. */
  public boolean commit(@Nullable Throwable thrown) {
    port.checkForDamage(thrown);
    if (thrown instanceof StackOverflowError) {
      doom(AbortCause.EXCEPTION);
    }
    port.beforeCommit();
    exchange.beforeRequest();
    long start = exchange.now();
    while (chunk.commit == null && !chunk.isSquashed()) {
      exchange.await(
          () -> chunk.isSquashed() || fabric.turnstile.admits(chunk, phase), "its turn to commit");
      exchange.update(
          () -> {
            if (!chunk.isSquashed() && fabric.turnstile.admits(chunk, phase)) {
              fabric.request(chunk, entry -> port.lineOf(chunk.stores.addressAt(entry)));
            }
          });
    }
    Commit commit = chunk.commit;
    if (commit != null) {
      exchange.await(commit::isSettled, "its commit");
    }
    exchange.add(ChunkEvent.STALL_TIME, exchange.now() - start);
    if (commit == null || commit.isSquashed()) {
      return false;
    }
    exchange.count(ChunkEvent.COMMIT);
    exchange.update(chunk::clear);
    occupancy.end(true);
    port.afterCommit();
    speculating = false;
    return true;
  }

  /**
   * Waits until no other chunk can commit. This one can then be squashed only by an ordinary store.
   */
  public void takeSoleRight() {
    if (hasSoleRight) {
      return;
    }
    Headroom.require();
    exchange.await(() -> fabric.turnstile.isDue(phase), "an older phase");
    exchange.update(() -> fabric.turnstile.claim(chunk));
    hasSoleRight = true;
    exchange.count(ChunkEvent.EARLY_TOKEN);
    exchange.await(
        () -> fabric.turnstile.isFirst(chunk) && fabric.isQuiet(), "the sole right to commit");
    port.charge(Cost.MESSAGE);
    port.charge(Cost.MESSAGE);
  }

  void dropSoleRight() {
    hasSoleRight = false;
    exchange.update(() -> fabric.turnstile.withdraw(chunk));
  }

  @Override
  public void irrevocable() {
    if (!isSpeculative()) {
      return;
    }
    // An initializer that waited here could hold up the chunk that it waits for.
    if (underLock || Bystanders.standBeforeDriver(0)) {
      doom(AbortCause.IRREVOCABLE);
    }
    throwIfSquashed();
    takeSoleRight();
    if (!commit(null)) {
      throw Abort.SIGNAL;
    }
  }

  @Override
  protected void beginHolding() {
    speculating = false;
    track();
  }

  @Override
  public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    int entry = beforeLoad(base, address);
    long value = port.tx().loadBits(slot, base, index, address, justRead);
    throwIfSquashed();
    return entry == WriteBuffer.ABSENT || !speculating ? value : chunk.stores.bitsAt(entry);
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // A location only ever holds its own type.
  public <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    int entry = beforeLoad(base, address);
    T value = port.tx().loadRef(slot, base, index, address, justRead);
    throwIfSquashed();
    return entry == WriteBuffer.ABSENT || !speculating ? value : (T) chunk.stores.refAt(entry);
  }

  /** Records the load, and returns the entry of the chunk's own store to the location, if any. */
  private int beforeLoad(Object base, long address) {
    if (!speculating) {
      return WriteBuffer.ABSENT;
    }
    int line = beforeAccess(address, false);
    int key = design.tracking().keyOf(line, address);
    int entry = chunk.stores.find(base, address);
    boolean renamed = design.renames() && entry != WriteBuffer.ABSENT;
    if (!renamed
        && !chunk.top().reads().contains(key)
        && !fabric.isDeclaredPrivate(base)
        && !fabric.tryNote(chunk, false, line, key)) {
      whenUnblocked(line, () -> fabric.noteRead(chunk, line, key));
    }
    if (occupancy.hasSpilled()
        && !design.overflowTakesToken()
        && exchange.test(
            () -> chunk.oldest(level -> level.writes().mayHaveLine(line)) != Chunk.STANDING)) {
      exchange.count(ChunkEvent.OVERFLOW_SEARCH);
      port.charge(Cost.MISS);
    }
    return entry;
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    if (!speculating) {
      port.tx().store(slot, base, index, address, bits, ref);
      return;
    }
    int line = beforeAccess(address, true);
    if (chunk.stores.find(base, address) < chunk.top().firstStore()) {
      int key = design.tracking().keyOf(line, address);
      if (fabric.isDeclaredPrivate(base) || !fabric.tryNote(chunk, true, line, key)) {
        whenUnblocked(line, () -> fabric.noteWrite(chunk, line, key, base));
      }
    }
    if (design.tracking().shape() != null) {
      int writeBacks = occupancy.claimSet(line);
      exchange.add(ChunkEvent.SET_WRITE_BACK, writeBacks);
      port.writeBackBehind(writeBacks);
    }
    port.fetch(slot, base, index, address, true);
    chunk.stores.put(slot, base, index, address, bits, ref);
  }

  private int beforeAccess(long address, boolean write) {
    throwIfSquashed();
    accesses++;
    int line = port.lineOf(address);
    if (occupancy.overflows(line, write)) {
      exchange.count(ChunkEvent.OVERFLOW);
      if (design.overflowTakesToken()) {
        takeSoleRight();
        throwIfSquashed();
      }
    }
    return line;
  }

  private void whenUnblocked(int line, Runnable step) {
    while (!exchange.test(() -> tryStep(line, step))) {
      exchange.count(ChunkEvent.BOUNCED_ACCESS);
      exchange.await(
          () -> chunk.isSquashed() || !fabric.blocks(chunk, line), "another core's commit");
      throwIfSquashed();
    }
  }

  private boolean tryStep(int line, Runnable step) {
    boolean free = !fabric.blocks(chunk, line);
    if (free) {
      step.run();
    }
    return free;
  }

  private void throwIfSquashed() {
    if (chunk.isSquashed()) {
      throw Abort.SIGNAL;
    }
  }

  @Override
  public boolean isSpeculative() {
    checkUsable();
    return speculating;
  }

  @Override
  public boolean isDoomed() {
    return chunk.isSquashed();
  }

  @Override
  public boolean hasBufferedWrites() {
    return chunk.stores.size() > 0;
  }

  @Override
  public void doom(AbortCause cause) {
    exchange.update(() -> fabric.squash(chunk, 0, cause, -1));
  }

  @Override
  protected Abort abortExplicitly(int code) {
    doom(AbortCause.EXPLICIT);
    return Abort.SIGNAL;
  }
}
