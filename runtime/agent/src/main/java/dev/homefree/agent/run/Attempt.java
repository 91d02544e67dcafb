package dev.homefree.agent.run;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.agent.boot.Speculation;
import dev.homefree.agent.locks.Elidable;
import dev.homefree.agent.report.Site;
import dev.homefree.internal.elision.Facades;
import dev.homefree.internal.fast.ReadCore;
import dev.homefree.internal.memory.Abort;
import dev.homefree.internal.memory.Slot;
import dev.homefree.internal.memory.VersionWord;
import dev.homefree.internal.section.LockCore;
import dev.homefree.internal.section.PerThread;
import dev.homefree.internal.section.Section;
import dev.homefree.internal.section.SectionAccess;
import dev.homefree.internal.section.ThreadState;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A thread's attempt at a woven section, over one of the library's own sections.
 *
 * <p>Until it is the owner, an attempt has written nothing but objects of its own and run no
 * handler of the program's, so dropping it leaves no trace. Becoming the owner ends the library's
 * section and turns it into an ordinary hold, which the program's own {@code unlock()} releases.
 */
public final class Attempt extends Speculation {
  private static final PerThread<Attempt> CURRENT = new PerThread<>(Attempt::new);

  // Ints, because storing an enum would cost a collector barrier per section.
  private static final int IDLE = 0;
  private static final int POLLING = 1;
  private static final int TRACKED = 2;
  private static final int OWNER = 3;
  private static final int DISCARDED = 4;

  private final ThreadState thread = ThreadState.current();
  private final FreshObjects fresh = new FreshObjects();
  private final VolatileReads volatileReads = new VolatileReads();
  private int state = IDLE;

  /** Set when the section must be run again by the program's own code. */
  private boolean needsLock;

  /**
   * Holds that the program thinks it has taken since the first, and that an owner must make real.
   */
  private int reentries;

  // Kept from one section to the next, and stored only when they change, for the same reason.
  private @Nullable Site site;
  private @Nullable Lock lock;
  private @Nullable Section section;
  private @Nullable SectionAccess access;
  private @Nullable Section lastShared;
  private @Nullable Section lastExclusive;
  private boolean shared;

  /** The section's own word and snapshot, a load closer, since loops poll on every turn. */
  private VersionWord word = VersionWord.STILL;

  private long snapshot;

  private Attempt() {}

  /** Returns the thread's attempt, speculating, or null with the lock held. */
  public static @Nullable Speculation start(Lock lock, Site site, @Nullable Attempt aborted) {
    Attempt attempt = aborted != null ? aborted : CURRENT.get();
    if (attempt.state != IDLE
        || attempt.needsLock
        || attempt.thread.isInSection()
        || isReentry(lock)) {
      attempt.needsLock = false;
      lock.lock();
      site.countLocked();
      return null;
    }
    return attempt.begin(lock, site) ? attempt : null;
  }

  private static boolean isReentry(Lock lock) {
    return lock instanceof Elidable elidable
        ? elidable.isReentry()
        : coreOf(lock).explicit().isOwner();
  }

  private static LockCore coreOf(Lock lock) {
    return lock instanceof Elidable elidable
        ? requireNonNull(elidable.core())
        : Facades.coreOf((ElidedLock) lock);
  }

  private boolean begin(Lock target, Site where) {
    if (lock != target) {
      bind(target);
    }
    if (site != where) {
      site = where;
    }
    // Empty already, unless the stack overflowed during the last hand-over.
    fresh.clear();
    SectionAccess begun = section().beginWoven();
    if (!begun.isSpeculative()) {
      handOver();
      where.countLocked();
      return false;
    }
    snapshot = begun.snapshot();
    state = begun.isPolled() ? POLLING : TRACKED;
    return true;
  }

  private void bind(Lock target) {
    LockCore core = coreOf(target);
    shared = core instanceof ReadCore;
    Section opened = core.openWoven(thread, shared ? lastShared : lastExclusive);
    if (shared) {
      lastShared = opened;
    } else {
      lastExclusive = opened;
    }
    section = opened;
    access = opened.access();
    word = opened.access().watched();
    lock = target;
  }

  @Override
  public boolean isOwner() {
    return state == OWNER;
  }

  @Override
  public boolean isTracked() {
    return state == TRACKED;
  }

  @Override
  public void poll() {
    // The word moves for good once this attempt is the owner, so the state is tested second.
    if (!word.stillIs(snapshot) && state == POLLING) {
      access().admitsLoad();
    }
  }

  @Override
  @SuppressWarnings("LockNotBeforeTry") // The program unlocks them.
  public void own(String reason) {
    if (state == OWNER) {
      return;
    }
    site().countReason(reason);
    if (state == TRACKED || shared || !access().admitsStore()) {
      access().irrevocable();
    }
    // At once, so that if the stack overflows below, the program's own finally block unlocks.
    state = OWNER;
    handOver();
    if (!volatileReads.recheck()) {
      // Only a polling attempt has such reads, and it has written nothing.
      requireNonNull(lock).unlock();
      needsLock = true;
      reentries = 0;
      state = DISCARDED;
      throw Abort.SIGNAL;
    }
    for (; reentries > 0; reentries--) {
      requireNonNull(lock).lock();
    }
    site().countOwned();
  }

  @Override
  public void ownByRestarting(String reason) {
    if (!isSpeculative()) {
      own(reason);
      return;
    }
    poll();
    if (!access().isDoomed()) {
      site().countReason(reason);
      access().doom(AbortCause.EXCEPTION);
    }
    throw Abort.SIGNAL;
  }

  @Override
  public void fresh(Object object) {
    if (state != OWNER && !fresh.add(object)) {
      own("makes more than " + FreshObjects.CAPACITY + " mutable objects");
    }
  }

  @Override
  public boolean mayWrite(@Nullable Object target, String reason) {
    if (state == OWNER || fresh.contains(target)) {
      return true;
    }
    if (state == TRACKED) {
      return false;
    }
    own(reason);
    return true;
  }

  @Override
  public boolean reenter(@Nullable Object locked) {
    boolean skipped = state != OWNER && locked == lock;
    reentries += skipped ? 1 : 0;
    return skipped;
  }

  @Override
  public boolean leave(@Nullable Object unlocked) {
    boolean skipped = reentries > 0 && unlocked == lock;
    reentries -= skipped ? 1 : 0;
    return skipped;
  }

  @Override
  public void beforeHandler(Throwable thrown) {
    if (state == DISCARDED) {
      throw Abort.SIGNAL;
    }
    if (state != OWNER) {
      ownByRestarting(thrown == Abort.SIGNAL ? "" : "throws " + thrown.getClass().getSimpleName());
    }
  }

  @Override
  public boolean finish(@Nullable Object unlocked) {
    if (unlocked != lock || reentries > 0) {
      own("takes a lock again in the same method, or unlocks another");
    }
    if (state == OWNER) {
      state = IDLE;
      return false;
    }
    // After one volatile read, the section can be taken to have run at that instant.
    if (volatileReads.size() > 1 && !volatileReads.recheck()) {
      access().doom(AbortCause.CONFLICT);
    }
    volatileReads.clear();
    fresh.clear();
    if (!section().endWoven()) {
      state = DISCARDED;
      throw Abort.SIGNAL;
    }
    state = IDLE;
    site().countElided();
    return true;
  }

  @Override
  public boolean caught(Throwable thrown) {
    boolean retry = state == DISCARDED;
    if (state == POLLING || state == TRACKED) {
      try {
        beforeHandler(thrown);
      } catch (Abort doomed) {
        fresh.clear();
        volatileReads.clear();
        reentries = 0;
        section().endWoven();
        retry = true;
      }
    }
    state = IDLE;
    if (retry) {
      site().countAbort();
    }
    return retry;
  }

  /** Notes a polling attempt's read of a volatile field; {@code boxed} if it holds a primitive. */
  public void readVolatile(Slot slot, Object base, @Nullable Object value, boolean boxed) {
    if (!volatileReads.add(slot, base, value, boxed)) {
      own("reads volatile fields " + VolatileReads.CAPACITY + " times");
    }
  }

  /** The handle through which a tracked attempt loads and stores. */
  public SectionAccess access() {
    return requireNonNull(access);
  }

  /** Under SLE the engine may have made a tracked attempt the owner, unasked. */
  private boolean isSpeculative() {
    return state != OWNER && access().isSpeculative();
  }

  private void handOver() {
    if (lock instanceof Elidable elidable) {
      elidable.adoptHold();
    } else {
      coreOf(requireNonNull(lock)).explicit().addHold();
    }
    fresh.clear();
    section().endWovenKeepingLock();
  }

  private Section section() {
    return requireNonNull(section);
  }

  private Site site() {
    return requireNonNull(site);
  }
}
