package dev.homefree.internal.base.memory;

import dev.homefree.Tx;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The other side of {@link Tx}: what cells, arrays and field handles call.
 *
 * <p>A load reads memory itself and then asks {@link #admitsLoad}; a store asks {@link
 * #admitsStore} and then writes memory itself. Both are final and tiny, so the default lock pays
 * for no virtual call however many engines are in use. Only when they say no does the access work
 * out its address and go through the engine's tracked path.
 */
public abstract non-sealed class Access extends Padding implements Tx {
  public static final Access PLAIN = new Plain();

  // Where accesses go. Ints, because storing an enum would cost a collector barrier per section.
  private static final int CLOSED = 0;
  private static final int POLLED = 1;
  private static final int TRACKED = 2;
  private static final int DIRECT = 3;
  private static final int WRITE_THROUGH = 4;

  private static final int MAX_ABORT_CODE = 0xff;

  private final Thread thread = Thread.currentThread();

  // Confined to the thread. Another that reads them racily goes on to fail the thread check.
  private int route = CLOSED;
  private VersionWord word = VersionWord.STILL;
  private long snapshot;

  /**
   * The value of the word under which a load stands with no further test: the snapshot while
   * polling, the thread's own hold while direct, and otherwise one that the word has left behind.
   */
  private long admitted = -1;

  private boolean outOfLine;

  protected Access() {}

  /** Returns whether an array should keep this handle's accesses out of its caller's code. */
  public final boolean wantsOutOfLine() {
    return outOfLine;
  }

  /** For a constructor. */
  protected final void keepOutOfLine() {
    outOfLine = true;
  }

  /** Returns whether the value just read from memory stands. */
  public final boolean admitsLoad() {
    if (this == PLAIN) {
      return true;
    }
    if (this instanceof Unshared) {
      checkUsable();
      return true;
    }
    // VersionWord.stillIs, spelled out: a body is often near the JIT's limit on inlining depth.
    VarHandle.acquireFence();
    if (thread != Thread.currentThread()) {
      throw misuse();
    }
    if (word.version() == admitted) {
      return true;
    }
    if (route == POLLED) {
      throw pollFailed();
    }
    if (route == CLOSED) {
      throw misuse();
    }
    return route >= DIRECT;
  }

  /** Returns whether the caller may now write memory itself. */
  public final boolean admitsStore() {
    if (this == PLAIN) {
      return true;
    }
    if (thread != Thread.currentThread() || route == CLOSED) {
      throw misuse();
    }
    if (this instanceof Unshared) {
      return true;
    }
    if (route == POLLED) {
      beforeFirstStore();
    } else if (route == WRITE_THROUGH) {
      // Keeps a new object's fields before the reference to it, for the fence in admitsLoad.
      VarHandle.releaseFence();
    }
    return route >= DIRECT;
  }

  /**
   * Returns whether a search may use plain loads, and have them all confirmed by one call of {@link
   * #admitsLoad}. It must end whatever it sees.
   */
  public final boolean confirmsInBulk() {
    return route == POLLED || route >= DIRECT || this == PLAIN;
  }

  /**
   * For a caller that is about to store: returns the plain handle if that will do from now on, or
   * else this one.
   */
  public final Access forStores() {
    return admitsStore() && route == DIRECT ? PLAIN : this;
  }

  /**
   * A tracked load's short cut, where an engine has one: records the value just read, if it stands.
   */
  public boolean confirmsAtOnce(long address) {
    return false;
  }

  /** The tracked load of a primitive, given the value that the caller has just read. */
  public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    announce(slot, base, index, address);
    long value = justRead;
    while (!confirmLoad(address)) {
      prepareLoad(address);
      value = slot.loadBits(base, index);
    }
    WriteBuffer writes = writes();
    int entry = writes.find(base, address);
    return entry == WriteBuffer.ABSENT ? value : writes.bitsAt(entry);
  }

  /** The tracked load of a reference, given the value that the caller has just read. */
  @SuppressWarnings({"unchecked", "NullAway"}) // A location only ever holds its own type.
  public <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    announce(slot, base, index, address);
    Object value = justRead;
    while (!confirmLoad(address)) {
      prepareLoad(address);
      value = slot.loadRef(base, index);
    }
    WriteBuffer writes = writes();
    int entry = writes.find(base, address);
    return (T) (entry == WriteBuffer.ABSENT ? value : writes.refAt(entry));
  }

  /** The tracked store. One of {@code bits} and {@code ref} is the value, as the slot knows. */
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    throw untracked();
  }

  /**
   * Performs a reduction, now or once earlier iterations have committed.
   *
   * @param base with the address, the location that any use of the reduced data starts from
   */
  public void defer(Object base, long address, Consumer<Tx> reduction) {
    reduction.accept(this);
  }

  /** Copies the range's elements to {@code into}, as one load, or returns false if it cannot. */
  public boolean loadRange(ArrayRange range, Object into, int at) {
    return false;
  }

  /**
   * Copies elements of {@code source} to the range, as one store, or returns false if it cannot.
   */
  public boolean storeRange(ArrayRange range, Object source, int at) {
    return false;
  }

  /** Tells an engine that keeps a trace which location is about to be loaded. */
  protected void announce(Slot slot, Object base, int index, long address) {}

  /** Returns whether the value last read from the address is good, and if so records the read. */
  protected boolean confirmLoad(long address) {
    throw untracked();
  }

  /** Does what it takes for the next read of the address to be confirmed, or aborts. */
  protected void prepareLoad(long address) {
    throw untracked();
  }

  protected WriteBuffer writes() {
    throw untracked();
  }

  /** Dooms a polled attempt, and returns the error to throw. */
  protected Abort pollFailed() {
    throw untracked();
  }

  /** Takes a polled attempt off that route, or throws. */
  protected void beforeFirstStore() {
    throw untracked();
  }

  /** Dooms a speculative attempt, and returns the error to throw. */
  protected Abort abortExplicitly(int code) {
    throw untracked();
  }

  private AssertionError untracked() {
    return new AssertionError(getClass() + " does not take this route");
  }

  @Override
  public final void abort(int code) {
    if (code < 0 || code > MAX_ABORT_CODE) {
      throw new IllegalArgumentException("an abort code is 0 to 255: " + code);
    }
    if (!isSpeculative()) {
      throw new IllegalStateException(
          "cannot abort: this attempt is not speculative; ask isSpeculative() first");
    }
    throw abortExplicitly(code);
  }

  /** Chooses the word for later calls of {@link #poll}. */
  protected final void watch(VersionWord watched) {
    word = watched;
    admitted = watched.version() - 1;
  }

  protected final VersionWord watched() {
    return word;
  }

  /** From now on loads stand while the watched word is {@code version}. */
  protected final void poll(long version) {
    snapshot = version;
    admitted = version;
    route = POLLED;
  }

  protected final void track() {
    admitted--;
    route = TRACKED;
  }

  /** Tracks stores, and those loads that {@code other} would not admit at once as it stands now. */
  protected final void trackStoresOf(Access other) {
    word = other.word;
    admitted = other.admitted;
    route = TRACKED;
  }

  protected final void goDirect() {
    goDirectAt(word.version());
  }

  protected final void goDirectAt(long held) {
    admitted = held;
    route = DIRECT;
  }

  /** Goes direct, in the sight of readers who check only the values that they get. */
  protected final void writeThrough() {
    admitted = word.version();
    route = WRITE_THROUGH;
  }

  public final boolean isWritingThrough() {
    return route == WRITE_THROUGH;
  }

  protected final void close() {
    admitted--;
    route = CLOSED;
  }

  public final boolean isPolled() {
    return route == POLLED;
  }

  protected final boolean isDirect() {
    return route == DIRECT;
  }

  public final long snapshot() {
    return snapshot;
  }

  protected final void advanceSnapshot(long version) {
    snapshot = version;
  }

  protected final boolean isSnapshotCurrent() {
    return word.stillIs(snapshot);
  }

  public final void checkUsable() {
    if (route == CLOSED || !isOwnThread()) {
      throw misuse();
    }
  }

  private boolean isOwnThread() {
    return thread == Thread.currentThread();
  }

  private IllegalStateException misuse() {
    return new IllegalStateException(
        isOwnThread()
            ? "this Tx was used after its section ended"
            : "this Tx belongs to thread \"%s\" but was used by thread \"%s\""
                .formatted(thread.getName(), Thread.currentThread().getName()));
  }

  private static final class Plain extends Access {
    @Override
    public void afterCommit(Runnable action) {
      action.run();
    }

    @Override
    public void irrevocable() {}

    @Override
    public boolean isSpeculative() {
      return false;
    }
  }
}
