package dev.homefree.agent.keep;

import static java.util.Objects.requireNonNull;

import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.boot.Lookahead;
import dev.homefree.agent.boot.Mode;
import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.boot.Route;
import dev.homefree.agent.copy.Copier;
import dev.homefree.agent.report.Ledger;
import dev.homefree.agent.report.Reporter;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.weave.Requests;
import dev.homefree.agent.weave.Weaver;
import dev.homefree.agent.weave.WovenSite;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import org.jspecify.annotations.Nullable;

/** Takes requests from any thread, and carries them out on its own. */
public final class Keeper implements Requests {
  /** For the project's own tests, which must reach each mode whatever the timing. Not an option. */
  public static final String TEST_MODE = "homefree.test.mode";

  private final Options options;
  private final Scope scope;
  private final Instrumentation instrumentation;
  private final Ledger ledger;
  private final Reporter reporter;
  private final @Nullable String testMode = System.getProperty(TEST_MODE);
  private final Worker worker = new Worker(this, testMode != null);
  private final Weaver weaver;

  /** Made on first need, since most programs have no contended lock. Volatile for redefiners. */
  private volatile @Nullable Tending tending;

  public Keeper(
      Options options,
      Scope scope,
      Instrumentation instrumentation,
      Ledger ledger,
      Reporter reporter) {
    this.reporter = reporter;
    this.options = options;
    this.scope = scope;
    this.instrumentation = instrumentation;
    this.ledger = ledger;
    this.weaver = new Weaver(instrumentation, scope, this);
  }

  public void start() throws ReflectiveOperationException, UnmodifiableClassException {
    weaver.install();
    worker.start();
    Lookahead.factory = new LoopBodies(this);
  }

  void submit(Runnable work) {
    worker.submit(work);
  }

  /** For the keeper's thread. */
  Copier copier() {
    return tending().copier;
  }

  private Tending tending() {
    Tending made = tending;
    if (made == null) {
      Mode pinned = testMode == null ? null : Mode.valueOf(testMode);
      made = new Tending(options, pinned, scope, instrumentation, weaver, ledger, worker::submit);
      tending = made;
    }
    return made;
  }

  /** Returns whether there is still something to tend. */
  boolean tick(long now) {
    return tending().tick(now);
  }

  // Classes, not lambdas: linking one would hold up a thread that may hold the contended lock.

  @Override
  public void nominate(WovenSite site, Object key, boolean monitor, @Nullable Throwable trace) {
    worker.submit(
        new Runnable() {
          @Override
          public void run() {
            tending().consider(site, key, monitor, trace);
          }
        });
  }

  @Override
  public void nominateNested(Object key, boolean monitor) {
    if (requireNonNull(tending).wouldHearOfNested()) {
      worker.submit(
          new Runnable() {
            @Override
            public void run() {
              tending().considerNested(key, monitor);
            }
          });
    }
  }

  @Override
  public void copy(WovenSite site, Route route) {
    requireNonNull(tending).copyLater(site, route);
  }

  @Override
  public void count(
      WovenSite site, HotLock hot, Outcome outcome, @Nullable String reason, int weight) {
    ledger.count(hot, site.place(), outcome, reason, weight);
  }

  @Override
  public void loaded(String className) {
    scope.saw(className);
    reporter.saw(className);
  }

  @Override
  public void redefining(Class<?> type) {
    Tending made = tending;
    if (made != null) {
      made.redefining(type);
    }
  }
}
