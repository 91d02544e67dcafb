package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** One speculative form of a site's section, and whether it is worth running. */
public final class Route {
  // The share of attempts refused, in 256ths, at which a route goes to rest and at which it wakes.
  private static final int REST_AT = 96;
  private static final int WAKE_AT = 48;

  public final Site site;
  public final boolean isTracked;

  public final int id;

  /** Zero if a section should try this route. Advice; so is every field below but the entry. */
  volatile int uninviting = 1;

  /** The section's class owns the code, so that it can be unloaded. */
  private volatile @Nullable WeakReference<MethodHandle> entry;

  /** Of the entry's type, and does nothing. Set before the entry, and never cleared. */
  private volatile @Nullable MethodHandle absent;

  private volatile boolean waiting;
  private volatile boolean closed;
  private volatile boolean resting;
  private int refusals;

  volatile Outcome lastRefusal = Outcome.REFUSED;
  volatile @Nullable String lastReason;

  volatile boolean hasWritten;

  /** Set when the section reads more volatile locations than a lock can watch. */
  volatile boolean unwatchable;

  Route(Site site, boolean isTracked) {
    this.site = site;
    this.isTracked = isTracked;
    this.id = idOf(site.id, isTracked);
  }

  @ForceInline
  static int idOf(int site, boolean isTracked) {
    return 2 * site + (isTracked ? 1 : 0);
  }

  boolean isInviting() {
    return uninviting == 0;
  }

  public void install(MethodHandle code) {
    absent = MethodHandles.empty(code.type());
    entry = new WeakReference<>(code);
  }

  /** Forgets the code, which will be asked for again. */
  public void uninstall() {
    entry = null;
    update();
  }

  /** Sends every section to the lock, for good. */
  public void close(String reason) {
    lastRefusal = Outcome.REFUSED;
    lastReason = reason;
    closed = true;
    uninstall();
  }

  /** Sends sections to the lock while the agent works for this route, or ends that. */
  public void setWaiting(boolean value) {
    waiting = value;
    update();
  }

  public boolean hasCode() {
    return entry != null;
  }

  /** Why the route last needed the lock. */
  public @Nullable String reason() {
    return lastReason;
  }

  MethodHandle entry() {
    WeakReference<MethodHandle> reference = entry;
    MethodHandle code = reference == null ? null : reference.get();
    return code != null ? code : requireNonNull(absent);
  }

  public boolean isClosed() {
    return closed;
  }

  boolean isResting() {
    return resting;
  }

  /** Returns whether there is code to run, and asks for it if not. */
  boolean getReady() {
    if (entry == null && !waiting && !closed) {
      site.requestCode(this);
    }
    update();
    return isReady();
  }

  boolean isReady() {
    return entry != null && !waiting && !closed;
  }

  /** Takes a sample of an attempt. A section that nearly always needs the lock stops trying. */
  void learn(boolean refused) {
    int share = refusals + (((refused ? 256 : 0) - refusals) >> 5);
    if (share != refusals) {
      refusals = share;
      if (!Site.EXACT && (resting ? share < WAKE_AT : share > REST_AT)) {
        resting = !resting;
        update();
      }
    }
  }

  private void update() {
    boolean now = isReady() && !resting;
    if (isInviting() != now) {
      uninviting = now ? 0 : 1;
    }
  }
}
