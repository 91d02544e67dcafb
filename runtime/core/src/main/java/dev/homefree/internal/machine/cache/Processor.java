package dev.homefree.internal.machine.cache;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.memory.Padding;
import dev.homefree.internal.base.memory.WriteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's side of a machine: its transaction, and the mail that aborts it. A thread with no
 * core cannot speculate. Confined to the thread.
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

  final LoadStoreUnit memory;
  private final CoreLease lease;

  /** How many transactions are open; zero once doomed. */
  private int depth;

  private boolean doomed;
  private Status lastAbort = Status.COMMITTED;

  // Of the running transaction.
  int writtenLines;
  @Nullable Extension extension;

  /** Whether its lines are on its core's {@link Shortlist}. */
  boolean shortlisting;

  /** That of the core on which it last began. */
  private Shortlist shortlist = Shortlist.NONE;

  private @Nullable Runnable abortListener;
  long elidedAddress = NO_ADDRESS;

  Processor(Board board) {
    this.board = board;
    this.lease = new CoreLease(board);
    this.instruments = new Instruments(this);
    this.memory = new LoadStoreUnit(this);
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
    if (shortlist != core.shortlist) {
      shortlist = core.shortlist;
    }
    shortlisting = instruments.isIdle();
    depth = 1;
  }

  /** Changes how the running transaction behaves, until it ends. */
  public void extend(Extension value) {
    stopShortlisting();
    extension = value;
  }

  /**
   * The usual load of a small transaction. If it returns false, it has changed nothing that
   * matters.
   */
  boolean confirmShortlisted(long address) {
    return mayShortlist(address) && shortlist.tryLoad(Directory.lineOf(address));
  }

  private boolean mayShortlist(long address) {
    return shortlisting && !writes.mayHave(address);
  }

  /** Has the cache take over the running transaction's lines. */
  void stopShortlisting() {
    if (shortlisting) {
      shortlisting = false;
      lease.core().cacheShortlist();
    }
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
    Core core = lease.core();
    if (shortlisting && writes.size() == 0 && abortListener == null && !core.inbox.hasMail()) {
      // It has left no other trace.
      shortlist.clear();
      shortlisting = false;
      depth = 0;
      return;
    }
    instruments.beforeCommit();
    do {
      readMail(core);
    } while (hasWritten() && !core.inbox.commitIfEmpty(writes));
    shareWrittenLines(core);
    endTransaction(true);
  }

  /** Spares each line's next reader a message to this core, and this core the reading of it. */
  private void shareWrittenLines(Core core) {
    if (shortlisting) {
      shortlist.forEachWritten(line -> board.directory.disown(line, core.id));
      return;
    }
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
      lease.core().flush();
      shortlisting = false;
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
    shortlisting = false;
    extension = null;
    abortListener = null;
    elidedAddress = NO_ADDRESS;
    depth = 0;
  }

  /** Makes the next store to the address one that only this transaction sees, and never commits. */
  void elideStoreTo(long address) {
    elidedAddress = address;
  }

  /** Commits early for an irrevocable action if the extension can, and otherwise aborts. */
  void expose() {
    if (doomed || extension == null || !extension.expose()) {
      throw abort(AbortCause.IRREVOCABLE);
    }
  }

  /** Aborts if a conflict has come. */
  void poll() {
    readMail(lease.core());
  }

  /** Acts on every waiting message, and aborts at the first that conflicts. */
  void readMail(Core core) {
    while (core.inbox.hasMail()) {
      int message = core.takeMail();
      if (message == Inbox.OVERFLOWED) {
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
    stopShortlisting();
    Cache cache = lease.core().cache;
    int line = board.lineOf(elidedAddress);
    int way = cache.find(line);
    if (way != Cache.ABSENT) {
      cache.clearRead(way);
    }
    return line;
  }
}
