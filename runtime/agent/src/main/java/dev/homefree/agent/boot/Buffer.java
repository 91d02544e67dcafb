package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * What a tracked attempt has read and written. Reads are checked by value, as in NOrec
 * (Dalessandro, Spear and Scott), so that a holder who runs the original code need log nothing. To
 * commit, the attempt takes the real lock, checks its reads and makes its writes.
 *
 * <p>Each part is bounded, and threads borrow buffers from a small pool, so the memory that they
 * take does not grow with the threads or with the data.
 */
@Contended
public final class Buffer {
  private static final int POOL_SIZE = 2 * Runtime.getRuntime().availableProcessors();

  /** Taking an element, and putting it back, hands its buffer from one thread to the next. */
  private static final AtomicReferenceArray<@Nullable Object> POOL =
      new AtomicReferenceArray<>(POOL_SIZE * Buffer.SPACING);

  /** Keeps the pool's elements on cache lines of their own. */
  private static final int SPACING = 32;

  private static final Object LENT = new Object();

  /** More frames than writing back needs. */
  private static final int HEADROOM = 24;

  private static final int LONGEST_TRACE = 1 << 16;

  private final int slot;
  final ArrayView[] views = new ArrayView[ArrayView.SLOTS];
  private final ReadLog reads = new ReadLog();
  private final WriteSet writes = new WriteSet();
  private final ArrayShadows shadows =
      new ArrayShadows(Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 32 / POOL_SIZE));

  /** For the emulated machine, if there is one. */
  private @Nullable List<Emulator.Access> trace;

  /** A bit for each offset at which a load may find something other than shared memory. */
  private long shaded;

  private Buffer(int slot) {
    this.slot = slot;
    for (int i = 0; i < views.length; i++) {
      views[i] = new ArrayView();
    }
  }

  /** Gives the attempt a buffer, or fails it. */
  static void open(Attempt attempt) {
    int first = (int) (Peek.threadId() % POOL_SIZE);
    for (int i = 0; i < POOL_SIZE && attempt.buffer == null; i++) {
      int slot = (first + i) % POOL_SIZE * SPACING;
      Object idle = POOL.get(slot);
      if (idle != LENT) {
        Buffer buffer = idle == null ? new Buffer(slot) : (Buffer) idle;
        attempt.buffer = POOL.compareAndSet(slot, idle, LENT) ? buffer : null;
      }
    }
    if (attempt.buffer == null) {
      attempt.collide();
    } else if (attempt.root.hot.emulator != null) {
      attempt.buffer.trace = new ArrayList<>();
      attempt.buffer.shadeAll();
    }
  }

  void close(Attempt attempt) {
    trace = null;
    shaded = 0;
    for (ArrayView view : views) {
      view.clear();
    }
    reads.clear();
    writes.clear();
    shadows.clear();
    attempt.buffer = null;
    POOL.setRelease(slot, this);
  }

  /** Lets go of the memory of the buffers that are not in use. */
  public static void shed() {
    for (int slot = 0; slot < POOL.length(); slot += SPACING) {
      Object idle = POOL.get(slot);
      if (idle != LENT) {
        POOL.compareAndSet(slot, idle, null);
      }
    }
  }

  @ForceInline
  @Nullable ArrayShadow shadowOf(Object array, int size) {
    // The machine must see each access.
    return trace == null ? shadows.of(array, size) : null;
  }

  /** Whether a load at the offset need only be logged. */
  @ForceInline
  boolean isPlain(long offset) {
    return (shaded & bitOf(offset)) == 0 && reads.hasRoom();
  }

  @ForceInline
  private static long bitOf(long offset) {
    return 1L << (offset >> 2);
  }

  /** For an attempt that has made an object, whose fields are not logged. */
  void shadeAll() {
    shaded = -1;
  }

  @ForceInline
  long loadPlainly(Object base, long offset, int size) {
    long bits = Memory.load(base, offset, size);
    reads.add(base, offset, size, bits);
    return bits;
  }

  @ForceInline
  @Nullable Object loadReferencePlainly(Object base, long offset) {
    Object value = Memory.loadReference(base, offset);
    reads.addReference(base, offset, value);
    return value;
  }

  long load(Object base, long offset, int size, Attempt attempt) {
    int entry = writes.find(base, offset);
    if (entry != WriteSet.ABSENT && !writes.isDelta(entry)) {
      return writes.bits(entry);
    }
    if (!note(reads.makeRoom(), base, offset, false, attempt)) {
      return 0;
    }
    long bits = loadPlainly(base, offset, size);
    return entry == WriteSet.ABSENT ? bits : Memory.narrow(bits + writes.bits(entry), size);
  }

  @Nullable Object loadReference(Object base, long offset, Attempt attempt) {
    int entry = writes.find(base, offset);
    if (entry != WriteSet.ABSENT) {
      return writes.reference(entry);
    }
    return note(reads.makeRoom(), base, offset, false, attempt)
        ? loadReferencePlainly(base, offset)
        : null;
  }

  void store(
      Object base, long offset, int size, long bits, @Nullable Object value, Attempt attempt) {
    shaded |= bitOf(offset);
    note(writes.put(base, offset, size, bits, value), base, offset, true, attempt);
  }

  /** Adding reads nothing, so sections that only count in a field do not conflict over it. */
  void add(Object base, long offset, int size, long delta, Attempt attempt) {
    shaded |= bitOf(offset);
    note(writes.add(base, offset, size, delta), base, offset, true, attempt);
  }

  @ForceInline
  private boolean note(boolean fitted, Object base, long offset, boolean write, Attempt attempt) {
    if (!fitted) {
      attempt.refuse("reads or writes too much to buffer");
    } else if (trace != null && trace.size() < LONGEST_TRACE) {
      trace.add(new Emulator.Access(base, offset, write));
    }
    return fitted;
  }

  /** Moves the attempt to the lock's present version, if all that it has read still holds. */
  boolean catchUp(Subscription root) {
    HotLock hot = root.hot;
    if (!hot.isLive() || !Patience.spinUntilFree(hot)) {
      return false;
    }
    long version = hot.version();
    if (HotLock.isHeld(version) || !stillHolds()) {
      return false;
    }
    root.version = version;
    // Keeps the comparisons before the second read of the word.
    VarHandle.acquireFence();
    return root.stands();
  }

  private boolean stillHolds() {
    return reads.stillHolds() && shadows.stillHold();
  }

  @DontInline
  boolean commit(Attempt attempt) {
    if (!attempt.isBalanced()) {
      return false;
    }
    if (trace != null && !requireNonNull(attempt.root.hot.emulator).elides(trace)) {
      attempt.refuse("is sent to the lock by the machine");
      return false;
    }
    if (writes.isEmpty() && !shadows.areWritten()) {
      attempt.poll();
    } else if (!commitUnderLock(attempt)) {
      attempt.collide();
    }
    return !attempt.failed;
  }

  private boolean commitUnderLock(Attempt attempt) {
    HotLock hot = attempt.root.hot;
    Object key = hot.get();
    if (key == null) {
      return false;
    }
    // Overflows now, if it is going to, and not with half of the writes made.
    descend(HEADROOM);
    // Most often this spares the check under the lock.
    attempt.poll();
    if (attempt.failed) {
      return false;
    }
    if (hot.isMonitor()) {
      synchronized (key) {
        boolean outermost = hot.hold();
        try {
          return outermost && publish(attempt);
        } finally {
          if (outermost) {
            hot.release();
          }
        }
      }
    }
    AbstractQueuedSynchronizer lock = (AbstractQueuedSynchronizer) key;
    lock.acquire(1);
    try {
      return publish(attempt);
    } finally {
      lock.release(1);
    }
  }

  private boolean publish(Attempt attempt) {
    Subscription root = attempt.root;
    if (!root.hot.isLive() || !(root.hot.version() == root.version + 1 || stillHolds())) {
      return false;
    }
    // Keeps the fields of new objects before the references to them.
    VarHandle.storeStoreFence();
    writes.writeBack();
    shadows.writeBack();
    // From here on the section must not run again, whatever is thrown.
    attempt.exit = attempt.leaving;
    return true;
  }

  @DontInline
  private static int descend(int frames) {
    return frames == 0 ? 0 : descend(frames - 1) + 1;
  }
}
