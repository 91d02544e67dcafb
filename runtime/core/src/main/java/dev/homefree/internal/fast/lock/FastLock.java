package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.FlightEvents;
import dev.homefree.internal.base.section.LoadSample;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.ref.WeakReference;
import java.util.Locale;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** The default lock: a version word, a real lock behind it, and a mode that a tuner picks. */
public final class FastLock extends LockCore {
  /** What a thread's section points at before its first real lock. */
  private static final FastLock NONE = pinned(new QueuedMutex(false), Mode.HOLDING);

  private static final PerThread<FastSection> SECTIONS =
      new PerThread<>(() -> new FastSection(ThreadState.current(), NONE));

  final VersionWord word;

  private final VersionedMutex mutex;
  private final @Nullable Tuner tuner;

  private final Bed bed = new Bed();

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

  /** Real readers leave the version alone, yet a writer must not finish while one is inside. */
  boolean hasRealReaders() {
    return readers != null && readers.getReadLockCount() > 0;
  }

  Mode mode() {
    return mode;
  }

  void nap() {
    bed.nap(word, () -> mode.naps());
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
