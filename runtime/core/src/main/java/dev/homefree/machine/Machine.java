package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.internal.Facades;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.Timing;
import dev.homefree.internal.machine.cache.TransactionSection;
import dev.homefree.internal.machine.clock.EarliestFirst;
import dev.homefree.internal.machine.clock.Schedule;
import dev.homefree.internal.machine.clock.Scheduler;
import dev.homefree.internal.machine.elision.MachineLock;
import dev.homefree.internal.machine.elision.RetryingElision;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Simulated caches and a directory for real threads, with the transactional memory of Intel's TSX.
 *
 * <pre>{@code
 * var machine = Machine.builder().profile(Profile.xeon()).build();
 * TransactionResult result = machine.transaction(tx -> counter.set(tx, counter.get(tx) + 1));
 * ElidedLock lock = machine.newLock(Scheme.HLE_SCM, BaseLock.mcs());
 * }</pre>
 *
 * <p>The requestor wins: an access that conflicts with a running transaction aborts it, whether or
 * not the access is in a transaction itself. A machine sees the accesses made through its own
 * handles and no others. Machines are independent of each other.
 */
public final class Machine {
  private final Profile profile;
  private final Board board;
  private final @Nullable Chunks chunks;

  private Machine(Builder builder, @Nullable Schedule schedule) {
    profile = builder.profile;
    board =
        new Board(
            profile,
            builder.cores,
            builder.seed,
            builder.traceConflicts || builder.maxSpans > 0,
            schedule,
            builder.maxSpans);
    chunks = builder.chunks == null ? null : new Chunks(board, builder.chunks.design(builder.seed));
  }

  public static Builder builder() {
    return new Builder();
  }

  public Profile profile() {
    return profile;
  }

  /**
   * Runs {@code body} once as a hardware transaction, as between {@code XBEGIN} and {@code XEND}.
   * There is no retry and no fallback. Nesting is flat: an inner call returns only if it committed,
   * and an abort unwinds to the outermost. If the body throws, the transaction aborts and the
   * exception reaches the caller.
   */
  public TransactionResult transaction(Consumer<? super Tx> body) {
    return TransactionSection.execute(board, requireNonNull(body, "body"));
  }

  /** Returns the calling thread's handle for ordinary accesses that this machine is to see. */
  public Tx tx() {
    return cpu().tx();
  }

  /** Returns the calling thread's processor. */
  public Cpu cpu() {
    return board.cpu();
  }

  /** Returns a lock with the scheme's default settings. {@code base} must serve no other lock. */
  public ElidedLock newLock(Scheme scheme, BaseLock base) {
    return lockBuilder(scheme, base).build();
  }

  /** Returns a builder for a lock with other settings. {@code base} must serve no other lock. */
  public LockBuilder lockBuilder(Scheme scheme, BaseLock base) {
    return new LockBuilder(board, requireNonNull(scheme, "scheme"), requireNonNull(base, "base"));
  }

  /**
   * Returns a lock that is elided by hardware transactions, under a policy of your own. {@code
   * base} must serve no other lock.
   */
  public ElidedLock newRetryingLock(RetryPolicy policy, BaseLock base) {
    return Facades.lockOver(
        new MachineLock(
            board,
            "own-policy",
            requireNonNull(base, "base"),
            new RetryingElision(requireNonNull(policy, "policy"), 1)));
  }

  /**
   * Returns the machine's lazy transactions, if {@link Builder#chunks} gave it a policy for them.
   */
  public Chunks chunks() {
    if (chunks == null) {
      throw new IllegalStateException("this machine has no chunks; build it with a ChunkPolicy");
    }
    return chunks;
  }

  /** Returns a lock that threads speculate past. {@code base} must serve no other lock. */
  public SpeculativeLock newSpeculativeLock(BaseLock base) {
    return new SpeculativeLock(board, requireNonNull(base, "base"));
  }

  public SpeculativeFlag newSpeculativeFlag() {
    return new SpeculativeFlag(board);
  }

  public SpeculativeBarrier newSpeculativeBarrier(int parties) {
    return new SpeculativeBarrier(board, parties);
  }

  /** Returns a builder for a loop whose epochs run on this machine's caches. */
  public LoopBuilder loopBuilder() {
    return new LoopBuilder(board);
  }

  /**
   * Runs {@code body} on so many simulated threads, each given the number of its core, and waits
   * for them. They run one at a time, lowest simulated time first, so the outcome depends only on
   * the program and the seed. The clock and the caches carry on from any earlier call.
   *
   * <p>They may wait through this machine's locks, conditions and loops, but not on anything else:
   * a thread blocked in the JDK keeps the turn. If one throws, the rest are unwound and the
   * exception reaches the caller.
   *
   * @return the cycles that passed
   * @throws IllegalStateException if the machine has no {@linkplain Builder#simulatedClock
   *     simulated clock}, or the threads deadlock
   */
  public long simulate(int threads, IntConsumer body) {
    Scheduler scheduler = timing().scheduler;
    Settings.inRange("threads", threads, 1, board.cores());
    return scheduler.run(threads, requireNonNull(body, "body"));
  }

  /** Returns the calling simulated thread's time or, between simulations, when the last ended. */
  public long cycles() {
    return timing().scheduler.now();
  }

  /** Returns how many loads and stores simulated threads have made. */
  public long accesses() {
    return timing().accesses();
  }

  /** Returns what the simulated threads did, if {@link Builder#timeline} asked for that. */
  public List<Span> timeline() {
    return timing().timeline();
  }

  private Timing timing() {
    Timing timing = board.timing;
    if (timing == null) {
      throw new IllegalStateException(
          "this machine has no simulated clock; build it with simulatedClock(true)");
    }
    return timing;
  }

  /** The settings of a machine. */
  public static final class Builder {
    private Profile profile = Profile.haswell();
    private int cores = Board.MAX_CORES;
    private long seed;
    private boolean traceConflicts;
    private boolean simulatedClock;
    private int maxSpans;
    private @Nullable ChunkPolicy chunks;

    private Builder() {}

    /** Sets the hardware to imitate; {@link Profile#haswell} by default. */
    public Builder profile(Profile value) {
      profile = requireNonNull(value, "profile");
      return this;
    }

    /**
     * Sets how many threads can speculate at once, 1 to 64; 64 by default. A thread has a core only
     * while it is in a section and awake. One that finds none gets {@link AbortCause#SPURIOUS}.
     */
    public Builder cores(int value) {
      cores = Settings.inRange("cores", value, 1, Board.MAX_CORES);
      return this;
    }

    /** Seeds the aborts that happen by chance; zero by default. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Turns on {@link ElidedLock#hotLines}, at several times the cost per access. */
    public Builder traceConflicts(boolean value) {
      traceConflicts = value;
      return this;
    }

    /** Gives the machine a deterministic clock, for {@link Machine#simulate}. */
    public Builder simulatedClock(boolean value) {
      simulatedClock = value;
      return this;
    }

    /**
     * Records the first so many spans to end, for {@link Machine#timeline}. It traces conflicts
     * too.
     */
    public Builder timeline(int spans) {
      maxSpans = Settings.inRange("timeline", spans, 0, Integer.MAX_VALUE);
      return this;
    }

    /** Adds lazy, committer-wins transactions, for {@link Machine#chunks}. */
    public Builder chunks(ChunkPolicy value) {
      chunks = requireNonNull(value, "chunks");
      return this;
    }

    public Machine build() {
      if (maxSpans > 0 && !simulatedClock) {
        throw new IllegalStateException("timeline needs simulatedClock(true)");
      }
      return buildOn(simulatedClock ? new EarliestFirst() : null);
    }

    Machine buildOn(@Nullable Schedule schedule) {
      return new Machine(this, schedule);
    }
  }
}
