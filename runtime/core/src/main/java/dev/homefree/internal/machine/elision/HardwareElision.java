package dev.homefree.internal.machine.elision;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.internal.machine.cache.ElisionPrefixes;
import dev.homefree.internal.machine.cache.Extension;
import dev.homefree.internal.machine.cache.Processor;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * HLE: the base lock's own code runs, and the prefixes on its stores do the rest. What follows an
 * abort is up to that code. A test-and-set that finds the lock taken waits and elides again; a
 * queue lock's repeated swap joins the queue.
 *
 * <p>Hardware repeats that store in less time than a section takes. Unwinding Java frames takes as
 * long as dozens of sections, in which the other threads would run on and a queue would drain. So
 * nothing is unwound that need not be, and new sections pause while an aborted one is on its way
 * back. On a simulated clock unwinding takes no time, and neither aid is used.
 */
public final class HardwareElision implements ElisionPolicy {
  /** Hardware sets no limit, but every section has to finish. */
  private static final int MAX_ABORTS = 64;

  /** Some tens of microseconds. A body that swallows its abort may take far longer to come back. */
  private static final int SPINS_FOR_REISSUE = 2000;

  private final boolean extended;

  /** Sections that have aborted and not yet repeated their acquisition. Only advice on timing. */
  private final Set<MachineSection> unwinding = ConcurrentHashMap.newKeySet();

  private HardwareElision(boolean extended) {
    this.extended = extended;
  }

  public static HardwareElision plain() {
    return new HardwareElision(false);
  }

  /** With the change that the thesis proposes in chapter 7. */
  public static HardwareElision extended() {
    return new HardwareElision(true);
  }

  @Override
  public void enter(MachineSection section) {
    ElisionPrefixes prefixes = section.cpu().prefixes();
    prefixes.forgetElidedStore();
    boolean simulated = section.mutex().board.timing != null;
    if (section.aborts() == 0) {
      if (!simulated) {
        awaitReissues(section);
      }
      section.contender().prepare();
      if (!simulated && !looksFree(section)) {
        // Eliding a held lock can only end at the first PAUSE, so skip the unwinding.
        section.processor().doom(AbortCause.LOCK_BUSY);
        return;
      }
      prefixes.plan(ElisionPrefixes.Plan.ELIDE);
    } else {
      section.mutex().letImpatientWaitersPass();
      boolean giveUp = section.needsLock() || section.aborts() >= MAX_ABORTS;
      prefixes.plan(
          giveUp ? ElisionPrefixes.Plan.PERFORM : ElisionPrefixes.Plan.PERFORM_THEN_ELIDE);
    }
    try {
      section.contender().acquire();
    } finally {
      prefixes.plan(ElisionPrefixes.Plan.PERFORM);
      if (section.aborts() > 0) {
        unwinding.remove(section);
      }
    }
    Processor processor = section.processor();
    if (!processor.inTransaction()) {
      section.acquired();
      return;
    }
    processor.onAbort(() -> unwinding.add(section));
    if (extended) {
      processor.extend(new RunOnWhileHitting(section, processor.unsubscribeFromElidedLine()));
    }
  }

  private void awaitReissues(MachineSection section) {
    for (int spins = 0; !unwinding.isEmpty() && looksFree(section); spins++) {
      if (spins == SPINS_FOR_REISSUE) {
        // They have lost their processors, and every section would pay this wait until they run.
        unwinding.clear();
        return;
      }
      Thread.onSpinWait();
    }
  }

  /** A plain look will do, since a stale answer only moves an abort a little. */
  private static boolean looksFree(MachineSection section) {
    return section.mutex().isFree(Tx.plain());
  }

  @Override
  public void commit(MachineSection section) {
    section.contender().release();
    if (section.processor().inTransaction()) {
      throw section.processor().abort(AbortCause.LOCK_NOT_RESTORED);
    }
  }

  /**
   * Lets a transaction outlive a real acquisition. A line that it still has cached is one that the
   * holder has not written, so while it hits, it can be ordered before the holder. A miss might
   * bring in half of the holder's work, so there it waits for the rest.
   */
  private static final class RunOnWhileHitting implements Extension {
    /** The body may hold monitors that the holder wants, so the wait must end. */
    private static final long PATIENCE_NANOS = 2_000_000_000;

    private final MachineSection section;
    private final int lockLine;
    private boolean lockWasTaken;

    RunOnWhileHitting(MachineSection section, int lockLine) {
      this.section = section;
      this.lockLine = lockLine;
    }

    @Override
    public void invalidated(int line) {
      lockWasTaken |= line == lockLine;
    }

    @Override
    public boolean mayUseFetchedLine() {
      return !lockWasTaken || section.mutex().observeFree(PATIENCE_NANOS);
    }
  }
}
