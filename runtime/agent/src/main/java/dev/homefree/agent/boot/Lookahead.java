package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A log of consecutive iterations of a loop with a plain body. A helper fills it, and then the
 * loop's caller replays it. The library calls the public members by name, and hands the log between
 * them.
 *
 * <p>Each iteration is logged as if it were the only one: it sees none of the others' stores. So
 * one that turns out stale takes no other with it, unless they read what it wrote.
 */
public final class Lookahead {
  /** Makes logs. Set when the agent is ready, before the program starts. */
  public static volatile @Nullable Supplier<Lookahead> factory;

  private static final int FINISH = 1;
  private static final int DROP = 2;
  private static final int MOST_ENTRIES = 1 << 16;
  private static final long LINKING_NANOS = 2_000_000_000;
  private static final long NAP_NANOS = 50_000;

  private final Function<Class<?>, LoopCode> codes;
  private final Iteration iteration = new Iteration(this);
  private final Attempt attempt = new Attempt(iteration);

  // Written by any thread, and only advice.
  private volatile int urgency;
  private volatile boolean linking;

  private @Nullable LoopCode code;
  private @Nullable Object era;
  private int from;
  private int count;

  /** Where each iteration's loads end, and its stores. */
  private int[] ends = {};

  /** For each iteration null, or why it has no log. */
  private @Nullable String[] refusals = {};

  private boolean stale;
  private String obstacle = "";

  public Lookahead(Function<Class<?>, LoopCode> codes) {
    this.codes = codes;
  }

  public void urge(int level) {
    if (urgency != level) {
      urgency = level;
    }
  }

  boolean isUnwanted() {
    return urgency == DROP;
  }

  public boolean isLinking() {
    return linking;
  }

  /** Logs iterations until it is urged to stop or the log is full. It throws nothing. */
  public void run(IntConsumer body, Thread caller, int first, int to, long limitNanos) {
    from = first;
    count = 0;
    try {
      // Read before the code, so that a redefinition in between is noticed.
      era = Hooks.era;
      LoopCode current = codes.apply(body.getClass());
      code = current;
      iteration.open(caller, limitNanos);
      MethodHandle entry = current.entry();
      if (entry == null && awaitCode(current)) {
        entry = current.entry();
      }
      while (entry != null
          && from + count < to
          && urgency < FINISH
          && iteration.entries() < MOST_ENTRIES
          && (log(entry, body) || awaitCode(current))) {
        // An iteration that lacked code is tried again.
      }
    } catch (VirtualMachineError outOfStackOrHeap) {
      // The caller runs the rest, and may have room.
    }
  }

  /** Returns false if the iteration needs code that is yet to be made. */
  private boolean log(MethodHandle entry, IntConsumer body) {
    if (count == refusals.length) {
      ends = Arrays.copyOf(ends, 4 * count + 16);
      refusals = Arrays.copyOf(refusals, 2 * count + 8);
    }
    attempt.failed = false;
    iteration.begin();
    try {
      entry.invokeExact((Object) body, from + count, attempt);
    } catch (Throwable thrown) {
      attempt.refuse("throws " + thrown.getClass().getName());
    }
    String refusal = attempt.failed ? iteration.discard() : null;
    if (attempt.failed && refusal == null) {
      return false;
    }
    ends[2 * count] = iteration.loads.size();
    ends[2 * count + 1] = iteration.stores.size();
    if (refusal != null || refusals[count] != null) {
      refusals[count] = refusal;
    }
    count++;
    return true;
  }

  private boolean awaitCode(LoopCode awaited) {
    linking = true;
    try {
      for (long begun = System.nanoTime(); awaited.isPending(); LockSupport.parkNanos(NAP_NANOS)) {
        if (System.nanoTime() - begun > LINKING_NANOS) {
          return false;
        }
      }
      return true;
    } finally {
      linking = false;
    }
  }

  public int end() {
    return from + count;
  }

  /**
   * Performs iterations from {@code next} on, and returns the first that it cannot. Each repeats
   * its loads in order, and makes its stores if all give what they gave before. That is one of the
   * ways in which the memory model lets the body itself run.
   */
  public int commit(int next) {
    // Keeps the fields of the helper's new objects before the references to them.
    VarHandle.storeStoreFence();
    LoadLog loads = iteration.loads;
    StoreLog stores = iteration.stores;
    int[] bounds = ends;
    for (int i = next - from; i < count; i++) {
      String refusal = era == Hooks.era ? refusals[i] : "is in a class that has been redefined";
      int site =
          refusal != null
              ? LoadLog.NONE
              : loads.firstStaleSite(i == 0 ? 0 : bounds[2 * i - 2], bounds[2 * i]);
      if (refusal != null || site != LoadLog.NONE) {
        stale = refusal == null;
        obstacle = refusal != null ? refusal : requireNonNull(code).nameOf(site);
        return from + i;
      }
      stores.perform(i == 0 ? 0 : bounds[2 * i - 1], bounds[2 * i + 1]);
    }
    return from + count;
  }

  public boolean isStale() {
    return stale;
  }

  public String obstacle() {
    return obstacle;
  }
}
