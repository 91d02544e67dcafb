package dev.homefree.internal.fast.lock;

import dev.homefree.SectionPath;
import dev.homefree.internal.base.section.Extras;
import dev.homefree.internal.base.section.FlightEvents;
import dev.homefree.internal.base.section.LoadSample;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.io.Serial;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * The default lock: a real lock with a version word, and a mode that a tuner picks once threads
 * collide.
 */
public final class FastLock extends LockCore implements Serializable {
  /** What a thread's section points at before its first real lock. */
  static final FastLock NONE = adaptive(new QueuedMutex(false));

  /** Two version words over one lock would miss each other's writers. Guarded by itself. */
  private static final Map<Lock, WeakReference<FastLock>> WRAPPED = new WeakHashMap<>();

  private final VersionedMutex mutex;

  // Sections counted under the mutex, which spares a thread a tally for each of many locks. Once
  // threads collide they use tallies after all, since readers have this object cached.
  private int upgraded;
  private int locked;

  private FastLock(VersionedMutex mutex) {
    this.mutex = mutex;
  }

  public static FastLock adaptive(VersionedMutex mutex) {
    return new FastLock(mutex);
  }

  /** Returns a lock that stays in one mode, so that tests and benchmarks can reach each. */
  public static FastLock pinned(VersionedMutex mutex, Mode mode) {
    FastLock lock = new FastLock(mutex);
    lock.tuning().pin(mode);
    return lock;
  }

  public static FastLock wrapping(Lock existing) {
    synchronized (WRAPPED) {
      WeakReference<FastLock> known = WRAPPED.get(existing);
      FastLock lock = known == null ? null : known.get();
      if (lock == null) {
        lock = new FastLock(new WrappedMutex(existing));
        WRAPPED.put(existing, new WeakReference<>(lock));
      }
      return lock;
    }
  }

  @Override
  public Section open() {
    return FastSections.current().openOn(this);
  }

  @Override
  public VersionedMutex mutex() {
    return mutex;
  }

  @Override
  public int explicitHolds() {
    return mutex.explicitHolds();
  }

  @Override
  public Condition newCondition() {
    return mutex.newConditionOf(this);
  }

  @Override
  public String describeScheme() {
    return mode().name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  protected boolean join(Section enclosing) {
    return enclosing.lock() == this;
  }

  @Override
  protected SectionAccess newHolderAccess(ThreadState state) {
    return new FastTx(state, mutex);
  }

  @Override
  protected void countHeld(ThreadState state, SectionPath path) {
    if (!tryCountInPlace(path)) {
      super.countHeld(state, path);
    }
  }

  /** For the holder. */
  boolean tryCountInPlace(SectionPath path) {
    if (isContended() || upgraded == Integer.MAX_VALUE || locked == Integer.MAX_VALUE) {
      return false;
    }
    if (path == SectionPath.UPGRADED) {
      upgraded++;
    } else if (path == SectionPath.LOCKED) {
      locked++;
    } else {
      return false;
    }
    return true;
  }

  /** The same for an upgraded section of a lock that is as it was made. */
  boolean tryCountUpgrade() {
    if (extrasIfAny() != null || upgraded == Integer.MAX_VALUE) {
      return false;
    }
    upgraded++;
    return true;
  }

  @Override
  protected void addOwnCounts(long[] sum) {
    sum[indexOf(SectionPath.UPGRADED)] += upgraded;
    sum[indexOf(SectionPath.LOCKED)] += locked;
  }

  @Override
  protected Extras newExtras() {
    return new Tuning();
  }

  Tuning tuning() {
    return (Tuning) extras();
  }

  Mode mode() {
    return extrasIfAny() instanceof Tuning tuning ? tuning.mode : Mode.POLLING;
  }

  boolean polls() {
    Extras extras = extrasIfAny();
    return extras == null || ((Tuning) extras).polls;
  }

  private boolean isContended() {
    return extrasIfAny() instanceof Tuning tuning && tuning.hasSeenContention();
  }

  /** Real readers leave the version alone, yet a writer must not finish while one is inside. */
  boolean hasRealReaders() {
    return mutex instanceof ReadWriteMutex shared && shared.readHolds() > 0;
  }

  void offerSample(LoadSample sample) {
    if (Tuner.isDue(sample) && tuning().report(sample, mutex.isFair())) {
      FlightEvents.modeChanged(this);
    }
  }

  @Serial
  private Object writeReplace() {
    return new StoredLock(mutex.stored(), mutex.isFair(), givenName());
  }
}
