package dev.homefree.internal.base.loop;

import dev.homefree.internal.base.memory.Padding;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One stretch of a loop: its window of epochs, and the homefree token (Steffan, chapter 2).
 *
 * <p>Only the token's holder writes tracked memory, runs effects or touches the {@link Progress},
 * so those happen in the loop's order. Epochs are claimed in order too, so the oldest always has a
 * running thread, and the loop moves however few helpers come.
 *
 * <p>Epoch numbers count from zero in each stretch and are no larger than its iterations, so they
 * cannot wrap.
 */
public final class Chain {
  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int HEAD = Padding.LONGS;
  private static final int CLAIMED = 2 * Padding.LONGS;

  final LoopCore loop;
  final Progress progress;
  public final Host host;
  final Pace pace;

  /** Tells this chain's coherence messages from another's, without pinning the user's data. */
  public final Object identity = new Object();

  public final @Nullable Versions table;
  final @Nullable Offenders offenders;

  final Thread caller = Thread.currentThread();

  /**
   * Two padded words. HEAD, the token: the oldest uncommitted epoch. Writing it releases all that
   * earlier epochs did, and the context just dealt, to whoever reads it (stress: TokenPassing).
   * CLAIMED: how many epochs have a thread; it orders nothing.
   */
  private final long[] words = new long[3 * Padding.LONGS];

  /** Epoch n has slot n modulo the window. Filled before any helper is asked for. */
  private Context[] contexts = {};

  /** The last epoch in which code ran whose stores no engine sees. The token holder's. */
  private long bypassedIn = Long.MIN_VALUE;

  /** The first iteration that no context has been dealt. The token holder's. */
  private long dealt;

  /** Set at most once. A thread that reads it begins nothing more; it publishes nothing. */
  private volatile boolean stopped;

  /** Whether the whole loop was over when the chain stopped. It publishes nothing. */
  private volatile boolean finished;

  /**
   * Counts the squashes of all speculative epochs. Written by the token's holder, before passing
   * it.
   */
  private volatile int generation;

  /**
   * Whether any epoch has awaited a value. Only advice: a consumer can always wait for the token.
   */
  volatile boolean forwards;

  Chain(LoopCore loop, Progress progress, Host host, Pace pace) {
    this.loop = loop;
    this.progress = progress;
    this.host = host;
    this.pace = pace;
    this.table = loop.engine.newTable(loop.window);
    this.offenders = loop.mechanisms.listsOffenders() ? new Offenders(loop.mechanisms) : null;
  }

  /** Runs epochs until the stretch stops, and returns when no helper is left in it. */
  void runInParallel() {
    dealt = progress.next;
    contexts = new Context[loop.window];
    for (int number = 0; number < contexts.length; number++) {
      contexts[number] = new Context();
      deal(contexts[number], number);
    }
    Helpers helpers = new Helpers(this);
    try {
      host.recruit(helpers::help);
      new Worker(this).runEpochs();
    } catch (Throwable failure) {
      stop();
      throw failure;
    } finally {
      host.dismiss();
      helpers.awaitDeparture();
      cleanUp();
    }
    helpers.rethrowFailure();
  }

  /** Leaves memory, and whatever escaped actions changed, as the committed iterations left them. */
  private void cleanUp() {
    if (table != null) {
      table.updateMemory(progress.counts::count);
    }
    for (long number = head() + contexts.length - 1; number >= head(); number--) {
      contextOf(number).undoFrom(progress.next);
    }
  }

  private void deal(Context context, long number) {
    long first = dealt;
    if (first < progress.end) {
      dealt = progress.endOfBatch(first, pace);
    }
    context.deal(number, first, dealt);
  }

  /**
   * Returns the oldest epoch that has no thread, once the window has room, or null if there is
   * none.
   */
  @Nullable Context claim() {
    noticeInterrupt();
    if (Thread.currentThread() == caller && !stopped) {
      host.remind();
    }
    while (!stopped) {
      long squashed = squashedOrphan();
      long number = (long) WORD.getVolatile(words, CLAIMED);
      if (squashed >= 0) {
        if (contextOf(squashed).adopt(squashed)) {
          return contextOf(squashed);
        }
      } else if (!canBegin(number)) {
        await(
            () ->
                stopped
                    || squashedOrphan() >= 0
                    || canBegin((long) WORD.getVolatile(words, CLAIMED)));
      } else if (WORD.compareAndSet(words, CLAIMED, number, number + 1)) {
        return contextOf(number).isEmpty() ? null : contextOf(number);
      }
    }
    return null;
  }

  /**
   * Where squashed epochs restart at once, threads stay to the end, since one may yet need them.
   */
  private boolean canBegin(long number) {
    return number - head() < contexts.length && !(table != null && contextOf(number).isEmpty());
  }

  private long squashedOrphan() {
    long head = table == null ? 0 : head();
    for (int ahead = 1; table != null && ahead < contexts.length; ahead++) {
      long number = contextOf(head + ahead).squashedOrphan();
      if (number >= 0) {
        return number;
      }
    }
    return -1;
  }

  Context contextOf(long number) {
    return contexts[(int) (number % contexts.length)];
  }

  public long head() {
    return (long) WORD.getVolatile(words, HEAD);
  }

  public boolean isHead(Context epoch) {
    return head() == epoch.number;
  }

  /**
   * Leaves a finished epoch for the token's holder to commit, unless the token has come already.
   * This writes the epoch and reads the token, and {@link #passToken} does the reverse, so at least
   * one of the two sees the other; {@link Context#adopt} lets at most one act (stress:
   * TokenPassing).
   */
  boolean detach(Context epoch) {
    long number = epoch.number;
    epoch.orphan();
    if (table != null) {
      // It may have been squashed since its thread last looked.
      host.wake();
    }
    return head() != number || !epoch.adopt(number);
  }

  /** Retires the head, and returns its successor if that is now the caller's to commit. */
  @Nullable Context passToken(Context retired, long iterations, Pace.Outcome outcome) {
    if (forwards) {
      pace.sawForwarding();
    }
    boolean complete = progress.next == retired.end;
    if (!pace.record(iterations, outcome) || !complete || progress.isOver()) {
      finished = progress.isOver();
      stop();
      return null;
    }
    host.beforeMessage();
    long next = retired.number + 1;
    if (offenders != null) {
      offenders.beforeEpoch(next);
    }
    deal(retired, retired.number + contexts.length);
    WORD.setVolatile(words, HEAD, next);
    host.wake();
    Context successor = contextOf(next);
    return successor.adopt(next) ? successor : null;
  }

  /** For the token's holder. */
  void noteBypass() {
    bypassedIn = head();
  }

  /** For the token's holder. An epoch may have begun as soon as it was in the window. */
  boolean mayHaveBypassed(Context epoch) {
    return bypassedIn > epoch.number - contexts.length;
  }

  int generation() {
    return generation;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One writer at a time.
  void squashSuccessors() {
    generation++;
    host.wake();
  }

  /** Returns whether an epoch that waits has been squashed or cancelled by another. */
  boolean mustWake(Context epoch) {
    return stopped
        || epoch.generation != generation
        || (epoch.task != null && epoch.task.isSquashed());
  }

  boolean hasFinished() {
    return finished;
  }

  public boolean isStopped() {
    return stopped;
  }

  /** Returns whether the chain has stopped, or will when its caller next looks. */
  boolean isEnding() {
    return stopped || caller.isInterrupted();
  }

  void stop() {
    stopped = true;
    host.wake();
  }

  /** Stops the chain if this is the calling thread and it has been interrupted. */
  void noticeInterrupt() {
    if (Thread.currentThread() == caller && !stopped && caller.isInterrupted()) {
      stop();
    }
  }

  public void await(BooleanSupplier condition) {
    host.await(
        () -> {
          noticeInterrupt();
          return condition.getAsBoolean();
        });
  }
}
