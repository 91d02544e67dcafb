package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A processor's loads and stores, through whichever core it has leased, or else straight to the
 * directory.
 */
final class LoadStoreUnit {
  final UncachedLoads uncached;

  private final Processor processor;
  private final Board board;
  private final CoreLease lease;
  private final WriteBuffer writes;
  private final Instruments instruments;

  LoadStoreUnit(Processor processor) {
    this.processor = processor;
    this.board = processor.board;
    this.lease = processor.lease();
    this.writes = processor.writes;
    this.instruments = processor.instruments;
    this.uncached = new UncachedLoads(board);
  }

  boolean confirmLoad(long address) {
    int line = board.lineOf(address);
    if (!lease.isHeld()) {
      return uncached.confirm(line) && !processor.isDoomed();
    }
    Core core = lease.core();
    if (isShortlisting(core, line)) {
      boolean current = core.shortlist.isCurrent(line);
      if (current) {
        core.shortlist.add(line);
        afterAccess(core);
      }
      return current;
    }
    int way = core.cache.find(line);
    if (way == Cache.ABSENT) {
      way = refill(core, line);
    }
    if (way == Cache.ABSENT || core.inbox.hasMail() || processor.isDoomed() || needsAttention()) {
      return false;
    }
    core.cache.markRead(way);
    if (processor.inTransaction()) {
      afterAccess(core);
    }
    return true;
  }

  /** Returns whether the transaction is still a small one once it has the line. */
  private boolean isShortlisting(Core core, int line) {
    if (processor.shortlisting && !core.shortlist.hasRoomFor(line)) {
      processor.stopShortlisting();
    }
    return processor.shortlisting;
  }

  /**
   * The cheap miss. Evictions are silent, so the directory may still count this core as a sharer;
   * the value already read is then as good as a hit's.
   */
  private int refill(Core core, int line) {
    if (processor.extension != null
        || board.timing != null
        || !board.directory.isSharedBy(line, core.id)) {
      return Cache.ABSENT;
    }
    int way = roomToRead(core, line);
    core.cache.fill(way, line);
    return way;
  }

  private int roomToRead(Core core, int line) {
    int way = core.makeRoom(line, processor.inTransaction());
    if (way == Cache.ABSENT) {
      throw processor.abort(AbortCause.CAPACITY);
    }
    return way;
  }

  void prepareLoad(long address) {
    processor.throwIfDoomed();
    attend();
    int line = board.lineOf(address);
    if (!lease.isHeld()) {
      uncached.prepare(line, instruments.touch());
      return;
    }
    Core core = lease.core();
    processor.readMail(core);
    if (isShortlisting(core, line)) {
      board.share(core, line, null);
      core.shortlist.share(line);
    } else if (core.cache.find(line) == Cache.ABSENT) {
      int way = roomToRead(core, line);
      board.share(core, line, instruments.touch());
      core.cache.fill(way, line);
      afterMiss(core);
    }
  }

  void store(Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    processor.throwIfDoomed();
    attend();
    if (address == processor.elidedAddress) {
      if (writes.find(base, address) != WriteBuffer.ABSENT) {
        throw processor.abort(AbortCause.LOCK_NOT_RESTORED);
      }
      writes.put(slot, base, index, address, bits, ref);
    } else if (processor.inTransaction()
        && (claimShortlisted(address) || claim(board.lineOf(address)))) {
      writes.put(slot, base, index, address, bits, ref);
      afterAccess(lease.core());
    } else {
      storeInPlace(address, () -> slot.store(base, index, bits, ref));
    }
  }

  void storeInPlace(long address, Runnable store) {
    storeInPlace(address, instruments.touch(), store);
  }

  void storeInPlace(long address, @Nullable Note note, Runnable store) {
    int line = board.lineOf(address);
    if (!lease.isHeld()) {
      board.storeInPlace(Directory.NO_CORE, line, note, store);
      return;
    }
    Core core = lease.core();
    core.obey(Inbox.read(line));
    board.storeInPlace(core.id, line, note, store);
    if (core.cache.find(line) == Cache.ABSENT && board.directory.isSharedBy(line, core.id)) {
      core.cache.fill(core.cache.victimFor(line), line);
    }
  }

  /** Obtains the line for a small transaction, or returns false having seen that it is not one. */
  private boolean claimShortlisted(long address) {
    if (!processor.shortlisting) {
      return false;
    }
    int line = Directory.lineOf(address);
    Core core = lease.core();
    processor.readMail(core);
    if (core.shortlist.hasWritten(line)) {
      return true;
    }
    if (!core.shortlist.hasRoomToWrite(line)) {
      processor.stopShortlisting();
      return false;
    }
    board.own(core, line, null);
    core.shortlist.addWritten(line);
    processor.writtenLines++;
    return true;
  }

  /** Obtains the line and marks it written. Returns false if the transaction committed instead. */
  private boolean claim(int line) {
    Core core = lease.core();
    Cache cache = core.cache;
    boolean counted = core.hasWritten(line);
    if (!counted
        && processor.extension != null
        && processor.writtenLines >= processor.extension.writeBufferLines()) {
      return overflow();
    }
    while (true) {
      processor.readMail(core);
      int way = cache.find(line);
      if (way != Cache.ABSENT && cache.isExclusive(way)) {
        cache.markWritten(way);
        processor.writtenLines += counted ? 0 : 1;
        return true;
      }
      int target = way != Cache.ABSENT ? way : core.makeRoom(line, true);
      if (target == Cache.ABSENT) {
        return overflow();
      }
      board.own(core, line, instruments.touch());
      if (way == Cache.ABSENT) {
        cache.fill(target, line);
      }
      cache.setExclusive(target, true);
      afterMiss(core);
    }
  }

  private boolean needsAttention() {
    return processor.extension != null && processor.extension.wantsAttention();
  }

  private void attend() {
    if (needsAttention()) {
      Touch interrupted = instruments.touch();
      requireNonNull(processor.extension).attend();
      instruments.resume(interrupted);
    }
  }

  private boolean overflow() {
    Extension handler = processor.extension;
    processor.extension = null;
    Touch interrupted = instruments.touch();
    if (handler == null || !handler.commitAsOwner()) {
      throw processor.abort(AbortCause.CAPACITY);
    }
    instruments.resume(interrupted);
    return false;
  }

  private void afterAccess(Core core) {
    if (core.spuriousAborts.strikes()) {
      throw processor.abort(AbortCause.SPURIOUS);
    }
    instruments.afterAccess();
  }

  private void afterMiss(Core core) {
    Extension current = processor.extension;
    if (current != null) {
      processor.readMail(core);
      if (!current.mayUseFetchedLine()) {
        throw processor.abort(AbortCause.LOCK_BUSY);
      }
    }
  }
}
