package dev.homefree.agent.boot;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicInteger;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The version word beside a contended lock. It refers weakly to the monitor's object, or to the
 * synchronizer behind a JDK lock.
 *
 * <p>The protocol is a seqlock's, with the program's own lock keeping writers apart: each real
 * holder makes the word odd after acquiring and even before releasing, and an attempt stands if the
 * word was even and stayed the same. Every failure errs towards odd or retired, which only stops
 * elision.
 */
public final class HotLock extends WeakReference<Object> {
  private static final VarHandle VERSION;
  private static final long NOBODY = 0;
  private static final long WRITE_HOLDS = 0xFFFF;
  private static final int NO_TICKET = -1;

  private static final AtomicInteger TICKETS = new AtomicInteger();

  static {
    try {
      VERSION = MethodHandles.lookup().findVarHandle(HotLock.class, "version", long.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** The report's, set before the lock is published. */
  public @Nullable Object account;

  /** The keeper's advice, that threads should offer their processors at each sample. */
  public volatile boolean yieldsToTheJit;

  /** Threads that are staying away queue on this, so that only one of them uses a processor. */
  final Patience bed = new Patience();

  private final boolean monitor;

  /** Whether what is elided is a read lock. */
  final boolean shared;

  final boolean fair;
  final Tuner tuner;

  /** Positive, and tells this lock from the others. */
  final int ticket;

  final @Nullable Emulator emulator;

  /** Null once retired, which is before it leaves the table and holders stop moving the word. */
  private volatile @Nullable Object era;

  /** Set once no thread can be inside from before there was a word (stress: TurningHot). */
  private volatile boolean open;

  private volatile boolean approved;

  /** Only advice, since any mix of modes is safe. */
  volatile Mode mode;

  /** The ticket, while a section may simply poll. Volatile, so that it follows the opening. */
  volatile int invitation = NO_TICKET;

  /** Replaced, never changed; see {@link Watch}. */
  volatile Watch[] watches = Watch.NONE;

  // Two ways to tell that a holder of a monitor has come from outside. Racy, but each is written
  // only with a true statement.
  private volatile long firstHolder = NOBODY;
  private volatile long outsider = NOBODY;

  /** When a section last relied on this lock inside another, by {@link System#nanoTime}. */
  private volatile long nestedAt;

  /** The write that makes it even publishes the holder's stores to whoever reads that value. */
  @Contended("word")
  private volatile long version;

  /** Who made the word odd. Guarded by the lock; others only compare it with their own id. */
  @Contended("word")
  private long holder = NOBODY;

  /** A thread whose next hold is to be timed. Racy; a lost update only loses a sample. */
  @Contended("word")
  private long timed = NOBODY;

  /** Guarded by the lock. Zero unless this hold is being timed. */
  @Contended("word")
  private long heldSince;

  /**
   * Makes a word that belongs to the given era.
   *
   * @param key the monitor's object, or a synchronizer
   */
  public HotLock(
      Object key, boolean monitor, Object era, Tuner tuner, @Nullable Emulator emulator) {
    super(key);
    String name = key.getClass().getName();
    this.monitor = monitor;
    this.shared = !monitor && name.contains("ReadWriteLock");
    this.fair = !monitor && name.endsWith("$FairSync");
    this.era = era;
    this.tuner = tuner;
    this.ticket = Math.floorMod(TICKETS.getAndIncrement(), Integer.MAX_VALUE) + 1;
    this.emulator = shared ? null : emulator;
    this.mode = tuner.mode();
    this.nestedAt = tuner.lastHeardAt();
  }

  @ForceInline
  public boolean guards(Object key) {
    return get() == key;
  }

  public boolean isMonitor() {
    return monitor;
  }

  public Tuner tuner() {
    return tuner;
  }

  /** For a thread that has just acquired the lock. Returns false on a re-entry. */
  @DontInline
  boolean hold() {
    long me = Peek.threadId();
    long seen = version;
    if (isHeld(seen)) {
      if (holder != me) {
        // The holder left, or is waiting, without our seeing it.
        retire();
      }
      return false;
    }
    holder = me;
    // Volatile, so that the holder's volatile reads cannot pass it: it could then miss a flag
    // whose setter goes on to miss the holder (stress: WovenBarrier).
    version = seen + 1;
    // Keeps the holder's stores after the odd word (stress: WovenView).
    VarHandle.storeStoreFence();
    if (!open) {
      noteHolder(me);
    }
    if (timed == me) {
      timed = NOBODY;
      heldSince = System.nanoTime();
    }
    return true;
  }

  /** For a thread that is about to release the lock. */
  @DontInline
  void release() {
    if (holder == Peek.threadId()) {
      if (heldSince != 0) {
        tuner.timeWriter(System.nanoTime() - heldSince);
        heldSince = 0;
      }
      holder = NOBODY;
      VERSION.setRelease(this, version + 1);
    }
  }

  void timeNextHold() {
    timed = Peek.threadId();
  }

  private void noteHolder(long me) {
    // A synchronizer reports only outermost holds. A monitor may have been re-entered by a thread
    // that was inside all along, but only one thread can have been.
    if (!monitor || outsider == me || (firstHolder != NOBODY && firstHolder != me)) {
      open = true;
    } else {
      firstHolder = me;
    }
  }

  /** Helps the lock to open, for a thread that is about to acquire it. */
  void knock() {
    Object key = get();
    if (key != null && monitor && isHeldByCurrentThread() && !Thread.holdsLock(key)) {
      // The thread was waiting when the lock turned hot, so its block had no token to leave with.
      retire();
    }
    if (key == null || open) {
      return;
    }
    if (monitor) {
      if (!Thread.holdsLock(key)) {
        outsider = Peek.threadId();
      }
    } else if ((Peek.stateOf(key) & (shared ? WRITE_HOLDS : -1)) == 0
        && Peek.ownerOf(key) == null) {
      open = true;
    }
  }

  /** Says that the keeper has found no unhooked waiter. */
  public void approve() {
    approved = true;
  }

  boolean isOpen() {
    return open && approved;
  }

  /** Threads that race may leave old advice, until the next sample. */
  void followTuner() {
    Mode now = tuner.mode();
    int invited =
        now != Mode.LOCKING && now != Mode.BUFFERING && isOpen() && !fair ? ticket : NO_TICKET;
    if (mode != now || invitation != invited) {
      mode = now;
      invitation = invited;
    }
  }

  static boolean isHeld(long version) {
    return (version & 1) != 0;
  }

  long version() {
    return version;
  }

  boolean isHeldByCurrentThread() {
    return holder == Peek.threadId();
  }

  public boolean isLive() {
    return era == Hooks.era;
  }

  /** Fails every attempt, now and later (stress: TurningCold). */
  public void retire() {
    era = null;
  }

  /** Returns for how long threads have stayed away since this was last asked. */
  public long takeWaitedNanos() {
    return bed.takeWaitedNanos();
  }

  void noteNested(long now) {
    nestedAt = now;
  }

  public long nestedAt() {
    return nestedAt;
  }

  /** Links this class's handles now, so that no holder has to. */
  public static void warmUp() {
    HotLock unused =
        new HotLock(HotLock.class, true, Hooks.era, Tuner.pinned(Mode.LOCKING, 0), null);
    unused.hold();
    unused.release();
  }
}
