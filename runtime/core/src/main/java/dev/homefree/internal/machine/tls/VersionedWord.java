package dev.homefree.internal.machine.tls;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One location in a {@link VersionTable}: each epoch's Load bit and versions, in the epochs' order.
 */
final class VersionedWord {
  /** A stored value, and the same epoch's version from an earlier sub-thread. */
  record Version(long bits, @Nullable Object ref, int subThread, @Nullable Version earlier) {}

  /** What one epoch has done with the word. */
  static final class Use {
    final Task task;

    /** The first sub-thread to make an exposed load. */
    int loadedBy = Task.STANDING;

    @Nullable Version stored;

    /**
     * Whether the table knows of the store and nobody has been given it, so that another needs no
     * message.
     */
    boolean safeToStore;

    Use(Task task) {
      this.task = task;
    }

    boolean isLoaded() {
      return loadedBy != Task.STANDING;
    }
  }

  final Location location;
  final int line;
  final TreeMap<Long, Use> uses = new TreeMap<>();

  /** What memory should hold, while it holds a speculative version instead. */
  private @Nullable Version displaced;

  VersionedWord(Location location, int line) {
    this.location = location;
    this.line = line;
  }

  Use useBy(Task task) {
    task.words.add(this);
    return uses.computeIfAbsent(task.number, unused -> new Use(task));
  }

  /** Returns the nearest earlier epoch to have stored it. */
  @Nullable Use producerFor(long epoch) {
    for (Use use : uses.headMap(epoch, false).descendingMap().values()) {
      if (use.stored != null) {
        return use;
      }
    }
    return null;
  }

  /**
   * Returns the first later epoch that loaded it too soon. One that only stored it shields the
   * rest.
   */
  @Nullable Use violatedBy(long epoch) {
    for (Use use : uses.tailMap(epoch, false).values()) {
      if (use.isLoaded() || use.stored != null) {
        return use.isLoaded() ? use : null;
      }
    }
    return null;
  }

  /** Returns the value from before all of the versions here. */
  Version architectural() {
    if (displaced != null) {
      return displaced;
    }
    Slot slot = location.slot();
    return slot.holdsReferences()
        ? new Version(0, slot.loadRef(location.base(), location.index()), 0, null)
        : new Version(slot.loadBits(location.base(), location.index()), null, 0, null);
  }

  boolean isDisplaced() {
    return displaced != null;
  }

  /** Future main memory: puts the newest version there, however speculative. */
  void exposeNewest() {
    Use newest = producerFor(Long.MAX_VALUE);
    displaced = architectural();
    write(newest == null ? displaced : requireNonNull(newest.stored));
  }

  void restoreMemory() {
    if (displaced != null) {
      write(displaced);
      displaced = null;
    }
  }

  /**
   * Combines the committed versions, of which only the newest matters. Returns whether there was
   * one.
   */
  boolean mergeCommitted() {
    Version newest = null;
    while (!uses.isEmpty() && uses.firstEntry().getValue().task.committed) {
      Version stored = uses.pollFirstEntry().getValue().stored;
      newest = stored != null ? stored : newest;
    }
    if (newest != null && displaced != null) {
      displaced = newest;
    } else if (newest != null) {
      write(newest);
    }
    return newest != null;
  }

  /** Drops what the task did from that sub-thread on. Returns whether that included a store. */
  boolean undo(Task task, int from) {
    Use use = uses.get(task.number);
    if (use == null) {
      return false;
    }
    boolean hadStore = use.stored != null && use.stored.subThread() >= from;
    while (use.stored != null && use.stored.subThread() >= from) {
      use.stored = use.stored.earlier();
    }
    use.loadedBy = use.loadedBy >= from ? Task.STANDING : use.loadedBy;
    if (use.stored == null && !use.isLoaded()) {
      uses.remove(task.number);
    }
    return hadStore;
  }

  private void write(Version version) {
    location.slot().store(location.base(), location.index(), version.bits(), version.ref());
  }
}
