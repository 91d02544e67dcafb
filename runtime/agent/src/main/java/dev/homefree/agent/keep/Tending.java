package dev.homefree.agent.keep;

import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.boot.Mode;
import dev.homefree.agent.boot.Route;
import dev.homefree.agent.copy.Copier;
import dev.homefree.agent.report.Ledger;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.weave.Weaver;
import dev.homefree.agent.weave.WovenSite;
import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the keeper does about a contended lock. On its thread, except where noted. */
final class Tending {
  private static final long MILLISECOND = 1_000_000;
  private static final long FIRST_SILENCE = 20 * MILLISECOND;
  private static final long LONGEST_SILENCE = 4000 * MILLISECOND;

  /** For how long a site that has nominated a lock is not listened to. */
  private static final class Silence {
    long nanos = FIRST_SILENCE;
    long endsAt;
  }

  private final Ledger ledger;
  private final boolean eager;
  private final boolean choosy;
  private final Table table;
  private final Callers callers;
  final Copier copier;
  private final Map<WovenSite, Silence> silences = new HashMap<>();

  /** Volatile, for the threads that read it; a race only lets one more request through. */
  private volatile boolean hearsOfNested = true;

  private WeakReference<@Nullable Object> lastNested = new WeakReference<>(null);

  Tending(
      Options options,
      @Nullable Mode pinned,
      Scope scope,
      Instrumentation instrumentation,
      Weaver weaver,
      Ledger ledger,
      Consumer<Runnable> keeper) {

    this.ledger = ledger;
    this.eager = options.warmup() == 0;
    this.choosy = !eager && pinned == null && options.machine() == null;
    this.table = new Table(options, pinned, new Coverage(instrumentation, weaver), ledger);
    this.callers = new Callers(instrumentation, weaver, scope);
    this.copier = new Copier(weaver, scope, keeper);
    HotLock.warmUp();
  }

  void consider(WovenSite site, Object key, boolean monitor, @Nullable Throwable trace) {
    boolean progress = false;
    try {
      if (site.form() == WovenSite.Form.NEVER) {
        if (table.find(key, monitor) == null) {
          ledger.noteRefusal(key, site.place(), "its section " + site.polling.reason());
        }
      } else if (trace != null && !callers.areIncluded(trace, site)) {
        ledger.noteRefusal(key, site.place(), "it is taken only for code that is not included");
      } else if (!choosy
          || table.find(key, monitor) != null
          || Contention.matters(site, key, monitor)) {
        boolean wasHot = table.find(key, monitor) != null;
        // Admitting it costs the program its compiled code, and so does the first attempt. With the
        // copy made first, the two come together.
        HotLock hot = table.admit(key, monitor, site.place(), () -> copy(site, site.polling));
        progress = hot != null && !wasHot;
        if (hot != null && trace != null && site.form() == WovenSite.Form.BY_CALLERS) {
          progress |= callers.redirect(trace, site, hot);
        }
      }
    } finally {
      silence(site, progress);
    }
  }

  private void silence(WovenSite site, boolean progress) {
    if (eager && progress) {
      site.listening = true;
      return;
    }
    Silence silence = silences.computeIfAbsent(site, unused -> new Silence());
    silence.endsAt = System.nanoTime() + silence.nanos;
    // A site with a stream of short-lived locks must not keep the keeper busy either.
    silence.nanos =
        Math.min(eager ? FIRST_SILENCE : LONGEST_SILENCE, silence.nanos * (progress ? 5 : 7) / 4);
  }

  /** For any thread. Lets one request a tick through. */
  boolean wouldHearOfNested() {
    boolean would = hearsOfNested;
    if (would && !eager) {
      hearsOfNested = false;
    }
    return would;
  }

  /** A lock in each of a cache's entries is not worth a word, so it must come up twice. */
  void considerNested(Object key, boolean monitor) {
    if ((eager || lastNested.get() == key) && table.hasRoomToSpare()) {
      table.admit(key, monitor, null, () -> {});
    }
    lastNested = new WeakReference<>(key);
  }

  /** For any thread. */
  void copyLater(WovenSite site, Route route) {
    copier.later(
        route,
        new Runnable() {
          @Override
          public void run() {
            copy(site, route);
          }
        });
  }

  private void copy(WovenSite site, Route route) {
    if (site.form() == WovenSite.Form.DEFERRED && !callers.addBranch(site)) {
      site.close("is in a method that cannot be woven again");
    }
    if (site.form() == WovenSite.Form.BRANCHING && !route.hasCode() && !route.isClosed()) {
      copier.copy(site, route);
    }
  }

  /** For any thread. */
  void redefining(Class<?> type) {
    copier.redefining(type);
  }

  /** Returns whether there is still something to tend. */
  boolean tick(long now) {
    hearsOfNested = true;
    for (var each = silences.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<WovenSite, Silence> entry = each.next();
      long since = now - entry.getValue().endsAt;
      if (since > 2 * LONGEST_SILENCE && entry.getKey().listening) {
        each.remove();
      } else if (since >= 0 && !entry.getKey().listening) {
        entry.getKey().listening = true;
      }
    }
    return table.tick(now) || !silences.isEmpty();
  }
}
