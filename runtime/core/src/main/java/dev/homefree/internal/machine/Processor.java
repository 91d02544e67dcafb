package dev.homefree.internal.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.internal.memory.Abort;
import dev.homefree.internal.memory.Padding;
import dev.homefree.internal.memory.Slot;
import dev.homefree.internal.memory.WriteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's side of a machine: its transaction, and its loads and stores through whichever core
 * it has leased. A thread with no core goes straight to the directory and cannot speculate.
 * Confined to the thread.
 *
 * <p>An abort rolls the transaction back at once, but the body may swallow the error, so the
 * processor stays doomed, and throws at every access, until its driver calls {@link #recover}.
 */
public final class Processor extends Padding {
  private static final long NO_ADDRESS = -1;

  final Board board;
  final WriteBuffer writes = new WriteBuffer();
  final Instruments instruments;

  /**
   * The thread finds this processor through its cpu, which is held weakly, so this keeps that
   * alive.
   */
  @Nullable MachineCpu cpu;

  final UncachedLoads uncached;
  private final CoreLease lease;

  /** How many transactions are open; zero once doomed. */
  private int depth;

  private boolean doomed;
  private Status lastAbort = Status.COMMITTED;

  // Of the running transaction.
  private int writtenLines;
  private @Nullable Extension extension;
  private @Nullable Runnable abortListener;
  private long elidedAddress = NO_ADDRESS;

  Processor(Board board) {
    this.board = board;
    this.uncached = new UncachedLoads(board);
    this.lease = new CoreLease(board);
    this.instruments = new Instruments(this);
  }

  public CoreLease lease() {
    return lease;
  }

  public boolean inTransaction() {
    return depth > 0;
  }

  public boolean isDoomed() {
    return doomed;
  }

  public boolean hasWritten() {
    return writtenLines > 0;
  }

  public boolean isNested() {
    return depth > 1;
  }

  public Status lastAbort() {
    return lastAbort;
  }

  /** Starts a transaction, or one more level of the running one. */
  public void begin() {
    throwIfDoomed();
    if (depth > 0) {
      if (depth++ == board.profile.maxNesting()) {
        throw abort(AbortCause.NESTING);
      }
      return;
    }
    if (!lease.tryHold()) {
      throw abort(AbortCause.SPURIOUS);
    }
    Core core = lease.core();
    readMail(core);
    core.cache.beginTransaction();
    instruments.beginTransaction();
    depth = 1;
  }

  /** Changes how the running transaction behaves, until it ends. */
  public void extend(Extension value) {
    extension = value;
  }

  /** Runs the listener if the running transaction aborts, before the body is unwound. */
  public void onAbort(Runnable listener) {
    abortListener = listener;
  }

  /** Ends one level, and at the outermost commits. */
  public void commit() {
    throwIfDoomed();
    if (depth > 1) {
      depth--;
      return;
    }
    instruments.beforeCommit();
    Core core = lease.core();
    do {
      readMail(core);
    } while (hasWritten() && !core.inbox.commitIfEmpty(writes));
    shareWrittenLines(core);
    endTransaction(true);
  }

  /** Spares each line's next reader a message to this core, and this core the reading of it. */
  private void shareWrittenLines(Core core) {
    for (int entry = 0; entry < writes.size(); entry++) {
      int line = board.lineOf(writes.addressAt(entry));
      int way = core.cache.find(line);
      if (way != Cache.ABSENT && core.cache.isExclusive(way)) {
        core.cache.setExclusive(way, false);
        board.directory.disown(line, core.id);
      }
    }
  }

  /** Aborts without unwinding. */
  @SuppressWarnings("ThrowableNotThrown")
  public void doom(AbortCause cause) {
    abort(cause);
  }

  /** Dooms the processor if it is not yet, and returns the error to throw. */
  public Abort abort(AbortCause cause) {
    return abort(Status.aborted(cause, 0, isNested()));
  }

  Abort abort(Status status) {
    if (!doomed) {
      lastAbort = status;
      doomed = true;
      instruments.aborted(status);
      if (abortListener != null) {
        abortListener.run();
      }
    }
    if (depth > 0) {
      endTransaction(false);
    }
    return Abort.SIGNAL;
  }

  public void throwIfDoomed() {
    if (doomed) {
      throw Abort.SIGNAL;
    }
  }

  /** Acknowledges an abort, once the body has been left. */
  public Status recover() {
    if (depth > 0) {
      endTransaction(false);
    }
    doomed = false;
    return lastAbort;
  }

  /** Distrusts the cache if the body ran out of stack, perhaps in the middle of an update to it. */
  public void checkForDamage(@Nullable Throwable thrown) {
    if (thrown instanceof StackOverflowError && lease.isHeld()) {
      lease.core().cache.flush();
      if (depth > 0) {
        doomed = true;
        lastAbort = Status.aborted(AbortCause.EXCEPTION, 0, false);
      }
    }
  }

  private void endTransaction(boolean committed) {
    lease.core().endTransaction(committed);
    writes.clear();
    instruments.endTransaction(committed);
    writtenLines = 0;
    extension = null;
    abortListener = null;
    elidedAddress = NO_ADDRESS;
    depth = 0;
  }

  boolean confirmLoad(long address) {
    int line = board.lineOf(address);
    if (!lease.isHeld()) {
      return uncached.confirm(line) && !doomed;
    }
    Core core = lease.core();
    int way = core.cache.find(line);
    if (way == Cache.ABSENT) {
      way = refill(core, line);
    }
    if (way == Cache.ABSENT || core.inbox.hasMail() || doomed || needsAttention()) {
      return false;
    }
    core.cache.markRead(way);
    if (depth > 0) {
      afterAccess(core);
    }
    return true;
  }

  /**
   * The cheap miss. Evictions are silent, so the directory may still count this core as a sharer;
   * the value already read is then as good as a hit's.
   */
  private int refill(Core core, int line) {
    if (extension != null || board.timing != null || !board.directory.isSharedBy(line, core.id)) {
      return Cache.ABSENT;
    }
    int way = roomToRead(core, line);
    core.cache.fill(way, line);
    return way;
  }

  private int roomToRead(Core core, int line) {
    int way = core.makeRoom(line, depth > 0);
    if (way == Cache.ABSENT) {
      throw abort(AbortCause.CAPACITY);
    }
    return way;
  }

  void prepareLoad(long address) {
    throwIfDoomed();
    attend();
    int line = board.lineOf(address);
    if (!lease.isHeld()) {
      uncached.prepare(line, instruments.touch());
      return;
    }
    Core core = lease.core();
    readMail(core);
    if (core.cache.find(line) == Cache.ABSENT) {
      int way = roomToRead(core, line);
      board.share(core, line, instruments.touch());
      core.cache.fill(way, line);
      afterMiss(core);
    }
  }

  void store(Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    throwIfDoomed();
    attend();
    if (address == elidedAddress) {
      if (writes.find(base, address) != WriteBuffer.ABSENT) {
        throw abort(AbortCause.LOCK_NOT_RESTORED);
      }
      writes.put(slot, base, index, address, bits, ref);
    } else if (depth > 0 && claim(board.lineOf(address))) {
      writes.put(slot, base, index, address, bits, ref);
      afterAccess(lease.core());
    } else {
      storeInPlace(address, () -> slot.store(base, index, bits, ref));
    }
  }

  /** Makes the next store to the address one that only this transaction sees, and never commits. */
  void elideStoreTo(long address) {
    elidedAddress = address;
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

  /** Obtains the line and marks it written. Returns false if the transaction committed instead. */
  private boolean claim(int line) {
    Core core = lease.core();
    Cache cache = core.cache;
    boolean counted = core.hasWritten(line);
    if (!counted && extension != null && writtenLines >= extension.writeBufferLines()) {
      return overflow();
    }
    while (true) {
      readMail(core);
      int way = cache.find(line);
      if (way != Cache.ABSENT && cache.isExclusive(way)) {
        cache.markWritten(way);
        writtenLines += counted ? 0 : 1;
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
    return extension != null && extension.wantsAttention();
  }

  private void attend() {
    if (needsAttention()) {
      Touch interrupted = instruments.touch();
      requireNonNull(extension).attend();
      instruments.resume(interrupted);
    }
  }

  /** Commits early for an irrevocable action if the extension can, and otherwise aborts. */
  void expose() {
    if (doomed || extension == null || !extension.expose()) {
      throw abort(AbortCause.IRREVOCABLE);
    }
  }

  private boolean overflow() {
    Extension handler = extension;
    extension = null;
    Touch interrupted = instruments.touch();
    if (handler == null || !handler.commitAsOwner()) {
      throw abort(AbortCause.CAPACITY);
    }
    instruments.resume(interrupted);
    return false;
  }

  private void afterAccess(Core core) {
    if (core.spuriousAborts.strikes()) {
      throw abort(AbortCause.SPURIOUS);
    }
    instruments.afterAccess();
  }

  private void afterMiss(Core core) {
    Extension current = extension;
    if (current != null) {
      readMail(core);
      if (!current.mayUseFetchedLine()) {
        throw abort(AbortCause.LOCK_BUSY);
      }
    }
  }

  /** Aborts if a conflict has come. */
  void poll() {
    readMail(lease.core());
  }

  /** Acts on every waiting message, and aborts at the first that conflicts. */
  private void readMail(Core core) {
    while (core.inbox.hasMail()) {
      int message = core.inbox.take(core);
      if (message == Inbox.OVERFLOWED) {
        core.cache.flush();
        if (depth > 0) {
          throw abort(AbortCause.CONFLICT);
        }
        continue;
      }
      boolean conflicts = depth > 0 && core.conflictsWith(message);
      core.obey(message);
      if (conflicts) {
        Conflict traced = instruments.conflictWith(core.noteOf(message));
        throw abort(
            Status.aborted(AbortCause.CONFLICT, 0, isNested())
                .onLine(Inbox.lineOf(message), traced));
      }
      if (extension != null && Inbox.isWrite(message)) {
        extension.invalidated(Inbox.lineOf(message));
      }
    }
  }

  /** Takes the elided word's line out of the read set, and returns it. */
  public int unsubscribeFromElidedLine() {
    Cache cache = lease.core().cache;
    int line = board.lineOf(elidedAddress);
    int way = cache.find(line);
    if (way != Cache.ABSENT) {
      cache.clearRead(way);
    }
    return line;
  }
}
