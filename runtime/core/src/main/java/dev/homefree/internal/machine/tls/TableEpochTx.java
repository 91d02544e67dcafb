package dev.homefree.internal.machine.tls;

import static java.util.Objects.requireNonNull;

import dev.homefree.LoopEvent;
import dev.homefree.internal.base.loop.EpochTx;
import dev.homefree.internal.base.loop.Versions;
import dev.homefree.internal.base.loop.Worker;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.ChunkPort;
import dev.homefree.machine.Cost;
import dev.homefree.machine.LoopBuilder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A handle whose values come from a {@link VersionTable}. Its core's cache says only how long they
 * take.
 */
final class TableEpochTx extends EpochTx implements Versions.Bill {
  private final TableDesign design;
  private final VersionTable table;
  private final ChunkPort port;
  private final Residency residency;
  private final boolean hasCore;

  // Of the access in progress. A core waits for the messages of a load, but not of a store.
  private int accessedLine;
  private boolean loading;

  TableEpochTx(ThreadState state, Worker worker, Board board, TableDesign design) {
    super(state, worker);
    this.design = design;
    this.table = (VersionTable) requireNonNull(chain.table);
    this.port = new ChunkPort(board);
    this.residency = new Residency(board.profile, design);
    this.hasCore = port.open();
  }

  @Override
  public void count(LoopEvent event, int times) {
    counts().count(event, times);
    switch (event) {
      case TABLE_MESSAGE -> awaitReply(Cost.MESSAGE, design.epochsPerChunk() == 0, times);
      case GLOBAL_MESSAGE, FORWARDED_LOAD -> awaitReply(Cost.TRANSFER, true, times);
      case WORD_RESTORED, SPILL -> port.charge(Cost.MISS, times);
      case UNDO_RECORD -> port.charge(Cost.REFILL, times);
      default -> {}
    }
  }

  private void awaitReply(Cost cost, boolean fromHome, int times) {
    for (int message = 0; loading && message < times; message++) {
      port.charge(cost);
      if (fromHome) {
        port.chargeTripHome(accessedLine);
      }
    }
  }

  private Task task() {
    return (Task) requireNonNull(epoch.task);
  }

  @Override
  protected boolean beginWatching() {
    if (hasCore) {
      epoch.task = table.begin(epoch.number, port.core(), this);
      port.showCommitted();
      port.showBegun();
    }
    return hasCore;
  }

  @Override
  protected void beginSubThread() {
    table.beginSubThread(task());
  }

  @Override
  protected void checkWatched() {
    Task task = task();
    int from = task.squashedFrom;
    if (from != Task.STANDING) {
      epoch.squash(task.cause, task.culprit, from);
    }
  }

  @Override
  protected int rewindWatching() {
    int from = table.rewind(task(), epoch.squashedFrom, this);
    if (from == 0) {
      residency.squash(epoch.number);
    }
    port.showSquashed(epoch.culprit == null ? "squashed" : "dependence on " + epoch.culprit, -1);
    chain.host.wake();
    return from;
  }

  @Override
  protected boolean commitLazily() {
    boolean lazy = design.merge() != LoopBuilder.Merge.EAGER;
    if (lazy) {
      table.commitLazily(task(), this);
      chain.host.wake();
    }
    return lazy;
  }

  @Override
  protected void updateMemory() {
    table.updateMemory(this);
    mergeVersionsBefore(chain.head());
  }

  @Override
  protected void afterWriteBack() {
    table.commitWrittenBack(task(), this);
    port.showCommitted();
    chain.host.wake();
  }

  @Override
  protected void routeHomefree() {
    table.forget(epoch.number);
    updateMemory();
    track();
  }

  @Override
  protected boolean forwardsImplicitly() {
    return true;
  }

  @Override
  protected void beforeOwnLoad() {
    port.charge(Cost.HIT);
  }

  @Override
  protected long readBits(Slot slot, Object base, int index, long address, long justRead) {
    port.fetch(slot, base, index, address, false);
    VersionedWord.Version version = load(new Location(slot, base, index), address);
    return version != null ? version.bits() : slot.loadBits(base, index);
  }

  @Override
  protected @Nullable Object readRef(
      Slot slot, Object base, int index, long address, @Nullable Object justRead) {
    port.fetch(slot, base, index, address, false);
    VersionedWord.Version version = load(new Location(slot, base, index), address);
    return version != null ? version.ref() : slot.loadRef(base, index);
  }

  /** Returns null if the epoch is homefree, and memory has the value. */
  private VersionedWord.@Nullable Version load(Location location, long address) {
    int line = port.lineOf(address);
    if (!findsRoom(line)) {
      return null;
    }
    accessedLine = line;
    loading = true;
    VersionedWord.Version version = table.load(task(), location, line, address, this);
    loading = false;
    throwIfSquashed();
    return version;
  }

  /** Returns whether the epoch is still speculative once there is room for the line. */
  private boolean findsRoom(int line) {
    if (speculating) {
      Residency.Place place = residency.place(epoch.number, line, chain.head());
      port.writeBackBehind(residency.takeWriteBacksDue());
      count(LoopEvent.SPILL, place == Residency.Place.NEWLY_SPILLED ? 1 : 0);
      if (place == Residency.Place.OVERFLOW_AREA) {
        port.charge(Cost.MISS);
      } else if (place == Residency.Place.NOWHERE || !table.hasRoomFor(line)) {
        suspend();
      }
    }
    return speculating;
  }

  @Override
  protected void beforeBufferedStore(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    port.fetch(slot, base, index, address, true);
    int line = port.lineOf(address);
    if (findsRoom(line)) {
      Location location = new Location(slot, base, index);
      if (design.separation() == LoopBuilder.Separation.SINGLE_VERSION) {
        Task writer = table.olderLocalWriter(task(), location, line);
        awaitOlderVersion(writer == null ? Residency.NO_EPOCH : writer.number);
      }
      if (design.bySignatures() && !design.exactSets()) {
        // The set restriction: a squash drops whatever in a set aliases with its W.
        awaitOlderVersion(residency.earlierWriterOfSet(epoch.number, line));
      }
      residency.markWritten(epoch.number, line);
      table.store(task(), location, line, address, bits, ref, this);
      chain.host.wake();
    }
  }

  private void awaitOlderVersion(long writer) {
    if (chain.head() < writer) {
      counts().count(LoopEvent.VERSION_STALL, 1);
      chain.await(() -> chain.head() >= writer || task().isSquashed() || chain.isStopped());
      throwIfSquashed();
    }
  }

  private void mergeVersionsBefore(long uncommitted) {
    residency.mergeAll(uncommitted);
    port.writeBackBehind(residency.takeWriteBacksDue());
    port.awaitWriteBacks();
  }

  @Override
  protected void storeInPlace(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    port.fetch(slot, base, index, address, true);
    writeThrough(
        new Location(slot, base, index), address, () -> slot.store(base, index, bits, ref));
  }

  private void writeThrough(Location location, long address, Runnable store) {
    count(LoopEvent.TABLE_MESSAGE, 1);
    table.storeInPlace(epoch.number, location, port.lineOf(address), address, store, this);
    chain.host.wake();
  }

  /** The successors know of these already, and get them from the table until all are in memory. */
  @Override
  protected void writeBack(WriteBuffer stores, int from, int to) {
    count(LoopEvent.WORD_COMMITTED, to - from);
    // Bulk commits by broadcasting a signature, and leaves its lines where they are.
    if (!design.bySignatures()) {
      port.charge(
          Cost.WRITE_BACK,
          (int)
              IntStream.range(from, to)
                  .map(entry -> port.lineOf(stores.addressAt(entry)))
                  .distinct()
                  .count());
    }
    IntStream.range(from, to).forEach(stores::writeBack);
  }

  @Override
  protected void writeResults(WriteBuffer results, int from, int to) {
    IntStream.range(from, to)
        .forEach(
            entry ->
                writeThrough(
                    results.locationAt(entry),
                    results.addressAt(entry),
                    () -> results.writeBack(entry)));
  }

  @Override
  protected void retire() {
    if (hasCore) {
      // The token does not move on from the last epoch.
      mergeVersionsBefore(chain.head() + 1);
      port.showCommitted();
      port.close();
    }
  }
}
