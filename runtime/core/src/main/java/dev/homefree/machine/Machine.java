package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.internal.machine.Board;
import dev.homefree.internal.machine.TransactionSection;
import java.util.function.Consumer;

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

  private Machine(Builder builder) {
    profile = builder.profile;
    board = new Board(profile, builder.cores, builder.seed, builder.traceConflicts);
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

  /** Returns a builder for a loop whose epochs run on this machine's caches. */
  public LoopBuilder loopBuilder() {
    return new LoopBuilder(board);
  }

  /** The settings of a machine. */
  public static final class Builder {
    private Profile profile = Profile.haswell();
    private int cores = Board.MAX_CORES;
    private long seed;
    private boolean traceConflicts;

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

    public Machine build() {
      return new Machine(this);
    }
  }
}
