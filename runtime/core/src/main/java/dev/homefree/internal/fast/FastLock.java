package dev.homefree.internal.fast;

import dev.homefree.internal.memory.VersionWord;
import dev.homefree.internal.section.FlightEvents;
import dev.homefree.internal.section.LoadSample;
import dev.homefree.internal.section.LockCore;
import dev.homefree.internal.section.PerThread;
import dev.homefree.internal.section.Section;
import dev.homefree.internal.section.SectionAccess;
import dev.homefree.internal.section.ThreadState;
import java.lang.ref.WeakReference;
import java.util.Locale;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** The default lock: a version word, a real lock behind it, and a mode that a tuner picks. */
public final class FastLock extends LockCore {
  /** What a thread's section points at before its first real lock. */
  private static final FastLock NONE = pinned(new QueuedMutex(false), Mode.HOLDING);

  private static final PerThread<FastSection> SECTIONS =
      new PerThread<>(() -> new FastSection(ThreadState.current(), NONE, false));

  private static final long DOZE_NANOS = 250_000;
  private static final int MAX_DOZES_PER_NAP = 3;

  final VersionWord word;

  /**
   * Woven code and field handles give one field different addresses, so only one of the two may
   * buffer under a given lock.
   */
  final boolean buffersWovenCode;

  private final VersionedMutex mutex;
  private final @Nullable Tuner tuner;

  private final Lock bed = new ReentrantLock();

  /** The read-write lock of which this is the write side, if any. */
  private final @Nullable ReentrantReadWriteLock readers;

  /** Only advice, since any mix of modes is safe; volatile so that a change is seen soon. */
  private volatile Mode mode;

  /** Weak, so that an idle lock sheds it. Racing threads may make one each; that too is safe. */
  private volatile @Nullable WeakReference<CommitLog> commitLog;

  private FastLock(
      VersionedMutex mutex,
      Mode mode,
      @Nullable Tuner tuner,
      @Nullable ReentrantReadWriteLock readers) {
    this.readers = readers;
    this.buffersWovenCode = mutex instanceof WovenMutex;
    this.word = mutex.word;
    this.mutex = mutex;
    this.mode = mode;
    this.tuner = tuner;
  }

  public static FastLock adaptive(VersionedMutex mutex) {
    return new FastLock(mutex, Mode.POLLING, new Tuner(mutex.isFair()), null);
  }

  static FastLock writeSideOf(ReentrantReadWriteLock readers, VersionedMutex mutex) {
    return new FastLock(mutex, Mode.POLLING, new Tuner(mutex.isFair()), readers);
  }

  /** Returns a lock that stays in one mode, so that tests and benchmarks can reach each. */
  public static FastLock pinned(VersionedMutex mutex, Mode mode) {
    return new FastLock(mutex, mode, null, null);
  }

  @Override
  public Section open() {
    return SECTIONS.get().openOn(this);
  }

  @Override
  public Section openWoven(ThreadState state, @Nullable Section previous) {
    return previous instanceof FastSection section
        ? section.bind(this)
        : new FastSection(state, this, true);
  }

  @Override
  public VersionedMutex mutex() {
    return mutex;
  }

  @Override
  public String describeScheme() {
    return mode.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  protected boolean join(Section enclosing) {
    return enclosing.lock() == this;
  }

  @Override
  protected SectionAccess newHolderAccess(ThreadState state) {
    return new FastTx(state, mutex);
  }

  public boolean isWriteSide() {
    return readers != null;
  }

  /** Real readers leave the version alone, yet a writer must not finish while one is inside. */
  boolean hasRealReaders() {
    return readers != null && readers.getReadLockCount() > 0;
  }

  Mode mode() {
    return mode;
  }

  /**
   * Sleeps for a moment, and on while the lock stays busy, so that the running thread keeps its
   * cache lines and need not pay to wake anyone. Threads take turns at it; a crowd of them waking
   * on timers would undo the gain.
   */
  void nap() {
    bed.lock();
    try {
      long before = word.get() - 1;
      for (int doze = 0; doze < MAX_DOZES_PER_NAP && mode.naps() && word.get() != before; doze++) {
        before = word.get();
        LockSupport.parkNanos(this, DOZE_NANOS);
      }
    } finally {
      bed.unlock();
    }
  }

  CommitLog commitLog() {
    WeakReference<CommitLog> reference = commitLog;
    CommitLog log = reference == null ? null : reference.get();
    if (log == null) {
      log = new CommitLog();
      commitLog = new WeakReference<>(log);
    }
    return log;
  }

  void offerSample(LoadSample sample) {
    if (tuner != null && Tuner.isDue(sample)) {
      retune(tuner, sample);
    }
  }

  private void retune(Tuner tuner, LoadSample sample) {
    boolean changed;
    synchronized (tuner) {
      Mode next = tuner.report(sample, System.nanoTime());
      changed = next != mode;
      if (changed) {
        mode = next;
      }
    }
    if (changed) {
      FlightEvents.modeChanged(this);
    }
  }
}
