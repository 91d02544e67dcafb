package dev.homefree.machine;

import dev.homefree.ElidedLock;
import dev.homefree.internal.Facades;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.elision.ElisionPolicy;
import dev.homefree.internal.machine.elision.HardwareElision;
import dev.homefree.internal.machine.elision.MachineLock;
import dev.homefree.internal.machine.elision.NoElision;
import dev.homefree.internal.machine.elision.PredictedElision;
import dev.homefree.internal.machine.elision.RetryingElision;
import dev.homefree.internal.machine.elision.ThesisRetries;
import dev.homefree.internal.machine.sync.SafeOwner;
import java.util.List;
import java.util.Locale;

/** The settings of a lock on a machine. A setting that the scheme has no use for is refused. */
public final class LockBuilder {
  private static final int THESIS_RETRIES = 10;
  private static final int MAX_RETRIES = 1_000_000;
  private static final int MAX_AUXILIARY_LOCKS = 1024;

  private final Board board;
  private final Scheme scheme;
  private final BaseLock base;
  private int retries;
  private int auxiliaryLocks = 1;
  private int writeBufferLines = 64;

  LockBuilder(Board board, Scheme scheme, BaseLock base) {
    this.board = board;
    this.scheme = scheme;
    this.base = base;
    this.retries =
        switch (scheme) {
          case HLE_SCM, SLR_SCM -> THESIS_RETRIES;
          case SLR -> THESIS_RETRIES - 1;
          case SLE -> 1;
          case STANDARD, HLE, HLE_EXTENDED, SLR_PESSIMISTIC, SPECULATIVE -> 0;
        };
  }

  /**
   * Sets how often a section speculates again after its first abort. The defaults are 10 with SCM,
   * 9 for {@code SLR}, and 1 for {@code SLE}, whose paper calls this the restart threshold.
   */
  public LockBuilder retries(int value) {
    requireScheme("retries", Scheme.HLE_SCM, Scheme.SLR, Scheme.SLR_SCM, Scheme.SLE);
    retries = Settings.inRange("retries", value, 0, MAX_RETRIES);
    return this;
  }

  /**
   * Sets SCM's number of auxiliary locks; 1 by default. With more, the line that aborted a thread
   * picks its lock, so that unrelated conflicts do not queue together.
   */
  public LockBuilder auxiliaryLocks(int value) {
    requireScheme("auxiliaryLocks", Scheme.HLE_SCM, Scheme.SLR_SCM);
    auxiliaryLocks = Settings.inRange("auxiliaryLocks", value, 1, MAX_AUXILIARY_LOCKS);
    return this;
  }

  /** Sets how many distinct lines SLE's write buffer holds; 64 by default. */
  public LockBuilder writeBufferLines(int value) {
    requireScheme("writeBufferLines", Scheme.SLE);
    writeBufferLines = Settings.inRange("writeBufferLines", value, 1, Integer.MAX_VALUE);
    return this;
  }

  /**
   * Builds the lock.
   *
   * @throws IllegalStateException if the base lock already serves another
   */
  public ElidedLock build() {
    return Facades.lockOver(
        new MachineLock(
            board, scheme.name().toLowerCase(Locale.ROOT).replace('_', '-'), base, policy()));
  }

  private ElisionPolicy policy() {
    return switch (scheme) {
      case STANDARD -> new NoElision();
      case HLE -> HardwareElision.plain();
      case HLE_EXTENDED -> HardwareElision.extended();
      case HLE_SCM -> new RetryingElision(new ThesisRetries(true, retries, true), auxiliaryLocks);
      case SLR_PESSIMISTIC, SLR -> new RetryingElision(new ThesisRetries(false, retries, false), 0);
      case SLR_SCM -> new RetryingElision(new ThesisRetries(false, retries, true), auxiliaryLocks);
      case SPECULATIVE -> new SafeOwner();
      case SLE -> new PredictedElision(retries, writeBufferLines);
    };
  }

  private void requireScheme(String setting, Scheme... users) {
    if (!List.of(users).contains(scheme)) {
      throw new IllegalStateException(
          setting + " is a setting of " + List.of(users) + ", not of " + scheme);
    }
  }
}
