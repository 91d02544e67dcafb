package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import java.util.OptionalInt;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A core's cache as Steffan's thesis extends it for epochs (chapter 3). Confined to its thread.
 *
 * <p>A line is marked speculatively loaded (SL) by an exposed load, and speculatively modified (SM)
 * by a store, whose words wait in the epoch's buffer. Stores carry their epoch's number, so age
 * decides:
 *
 * <pre>
 *                              line has SL    line has only SM
 *   an ordinary store          violation      violation
 *   an earlier epoch's store   violation      shared; a violation without multiple writers
 *   a later epoch's, or a load shared         shared
 * </pre>
 *
 * <p>A speculative store only hints. Loads made after it still get the committed data, so each line
 * that is both SM and shared goes in the ownership-required buffer (ORB), and is acquired at
 * commit.
 *
 * <p>Hardware commits in a flash, and stalls requests meanwhile. Here each word is written back
 * under its directory entry's lock, which catches a reader who comes in the middle.
 */
public final class EpochCache {
  public record Options(
      boolean multipleWriters,
      int ownershipBufferLines,
      int victimLines,
      boolean suspendsOnOverflow,
      boolean silentStores) {}

  /** A reason to squash: a dependence through the location or, with none, a lack of room. */
  public record Violation(@Nullable Location location, int subThread) {}

  /** The epoch behind a store. Numbers are comparable only within a chain. */
  record Sender(Object chain, long epoch, int core) implements Note {}

  /** A line's speculative bits, and the access to name if they cause a violation. */
  private static final class Marks {
    boolean loaded;
    boolean modified;
    boolean inOwnershipBuffer;
    Location location;

    /** The first sub-thread to have loaded it, or else to have modified it. */
    int subThread;

    Marks(Location location, int subThread) {
      this.location = location;
      this.subThread = subThread;
    }
  }

  private final Board board;
  private final Options options;
  private final Processor processor;
  private final CoreLease threadsLease;
  private final @Nullable Stopwatch stopwatch;
  private final Int2ObjectHashMap<Marks> marks = new Int2ObjectHashMap<>();
  private final IntArrayList ownershipRequired = new IntArrayList();
  private Sender self = new Sender(this, 0, Directory.NO_CORE);
  private boolean speculating;
  private int victims;
  private int spills;
  private boolean homefree;
  private OptionalInt violator = OptionalInt.empty();
  private @Nullable Violation violation;

  public EpochCache(Board board, Options options) {
    this.board = board;
    this.options = options;
    // Not the thread's own, whose accesses in the body would consume this one's mail.
    this.processor = board.newCpu().processor();
    this.stopwatch = processor.instruments.stopwatch;
    this.threadsLease = board.cpu().processor().lease();
    threadsLease.moveSeatTo(processor.lease());
    processor.lease().enterSection();
  }

  /** Returns false if the machine has no core to spare. */
  public boolean beginSpeculating(Object chain, long epoch) {
    if (!processor.lease().tryHold()) {
      return false;
    }
    self = new Sender(chain, epoch, stopwatch == null ? Directory.NO_CORE : stopwatch.strand.core);
    speculating = true;
    core().cache.beginTransaction();
    showHomefree(false);
    if (stopwatch != null) {
      stopwatch.strand.lane.speculating();
      stopwatch.log("speculates on epoch " + epoch);
    }
    return true;
  }

  public void beginHomefree(Object chain, long epoch) {
    showHomefree(true);
    self = new Sender(chain, epoch, stopwatch == null ? Directory.NO_CORE : stopwatch.strand.core);
  }

  /**
   * Clears every mark. A commit first acquires the ORB's lines; a squash loses the modified ones.
   */
  public void endSpeculating(boolean committed) {
    if (committed) {
      ownershipRequired.forEachInt(line -> board.own(core(), line, self));
    } else {
      // They were kept through invalidations, so the directory may no longer list them.
      ownershipRequired.forEachInt(line -> core().obey(Inbox.write(line)));
    }
    if (stopwatch != null && committed) {
      stopwatch.committed();
    } else if (stopwatch != null) {
      Location location = violation == null ? null : violation.location();
      stopwatch.aborted(location == null ? "squashed" : "dependence on " + location, violator);
    }
    violator = OptionalInt.empty();
    core().endTransaction(committed);
    marks.clear();
    victims = 0;
    ownershipRequired.clear();
    violation = null;
    speculating = false;
  }

  private void showHomefree(boolean value) {
    if (stopwatch != null && homefree != value) {
      stopwatch.strand.lane.holding(value);
    }
    homefree = value;
  }

  /** Starts a load or store, and lets its time pass. */
  public void announce(Slot slot, Object base, int index, long address, boolean write) {
    if (stopwatch != null) {
      processor.instruments.announce(slot, base, index, address, write);
      if (stopwatch.isLogging()) {
        stopwatch.log((write ? "stores " : "loads ") + slot.describe(base, index));
      }
    }
  }

  /**
   * Clears the loads of that sub-thread and the later ones. Their lines stay marked modified, which
   * is harmless.
   */
  public void rewind(int subThread) {
    if (subThread == 0) {
      endSpeculating(false);
      return;
    }
    marks.values().forEach(marked -> marked.loaded &= marked.subThread < subThread);
    violation = null;
  }

  public int spills() {
    return spills;
  }

  public void giveBack() {
    if (speculating) {
      endSpeculating(false);
    }
    showHomefree(false);
    processor.lease().leaveSection();
    processor.lease().moveSeatTo(threadsLease);
  }

  /** Readies an exposed load, or returns false if that would evict a marked line. */
  public boolean markLoaded(long address, Location location, int subThread) {
    int line = board.lineOf(address);
    Marks marked = fetch(line, location, subThread);
    if (marked != null && !marked.loaded) {
      // An earlier epoch's commit may have taken a write-only copy off the directory.
      if (!board.directory.isSharedBy(line, core().id)) {
        board.share(core(), line, null);
      }
      marked.loaded = true;
      marked.location = location;
      // Without multiple writers the earlier store is at risk too.
      marked.subThread = options.multipleWriters() ? subThread : marked.subThread;
    }
    return marked != null;
  }

  /** Notes a buffered store, or returns false if that would evict a marked line. */
  public boolean markModified(long address, Location location, int subThread) {
    int line = board.lineOf(address);
    Marks marked = fetch(line, location, subThread);
    if (marked != null && !marked.modified) {
      marked.modified = true;
      core().cache.markWritten(core().cache.find(line));
      if (board.hintStore(core(), line, self)) {
        requireOwnership(line, marked);
      }
    }
    return marked != null;
  }

  private @Nullable Marks fetch(int line, Location location, int subThread) {
    Cache cache = core().cache;
    int way = cache.find(line);
    if (way == Cache.ABSENT) {
      way = cache.victimFor(line);
      if (cache.isSpeculative(way) && !board.profile.unbounded()) {
        // A line that comes back from the victim cache makes room there for the one that it evicts.
        if (!marks.containsKey(line) && victims++ >= options.victimLines()) {
          return null;
        }
        spills++;
      }
      board.share(core(), line, null);
      cache.fill(way, line);
    }
    cache.markRead(way);
    return marks.computeIfAbsent(line, unused -> new Marks(location, subThread));
  }

  public void prepareHomefreeLoad(long address) {
    processor.memory.prepareLoad(address);
  }

  /** Returns whether the value just read stands, as far as is known. */
  public boolean confirmLoad(long address) {
    return speculating ? !core().inbox.hasMail() : processor.memory.confirmLoad(address);
  }

  /** A homefree store. It keeps its epoch's number, so that later write-only copies survive. */
  public void storeInPlace(long address, Runnable store) {
    processor.memory.storeInPlace(address, self, store);
  }

  /** Acts on every waiting message, and returns the attempt's first violation if it has had one. */
  public @Nullable Violation readMail() {
    Core core = core();
    while (core.inbox.hasMail()) {
      int message = core.takeMail();
      if (message == Inbox.OVERFLOWED) {
        if (!marks.isEmpty()) {
          violate(null, 0);
        }
        continue;
      }
      Marks marked = marks.get(Inbox.lineOf(message));
      if (marked == null) {
        core.obey(message);
      } else if (violates(message, core.noteOf(message), marked)) {
        if (violation == null && core.noteOf(message) instanceof Sender sender) {
          violator = OptionalInt.of(sender.core());
        }
        violate(marked.location, marked.subThread);
        core.obey(message);
      } else if (marked.modified) {
        requireOwnership(Inbox.lineOf(message), marked);
      }
    }
    return violation;
  }

  private boolean violates(int message, @Nullable Note note, Marks marked) {
    if (!(note instanceof Sender sender) || sender.chain() != self.chain()) {
      return Inbox.isWrite(message);
    }
    return sender.epoch() - self.epoch() < 0 && (marked.loaded || !options.multipleWriters());
  }

  private void requireOwnership(int line, Marks marked) {
    if (!marked.inOwnershipBuffer) {
      marked.inOwnershipBuffer = true;
      ownershipRequired.addInt(line);
    }
    if (ownershipRequired.size() > options.ownershipBufferLines()) {
      violate(null, 0);
    }
  }

  private void violate(@Nullable Location location, int subThread) {
    if (violation == null || subThread < violation.subThread()) {
      violation = new Violation(location, subThread);
    }
  }

  private Core core() {
    return processor.lease().core();
  }
}
