package dev.homefree.internal.machine.tls;

import static java.util.Objects.requireNonNull;

import dev.homefree.LoopEvent;
import dev.homefree.SquashCause;
import dev.homefree.internal.base.loop.Versions;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.machine.commit.Footprint;
import dev.homefree.machine.LoopBuilder;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Cintra, Martínez and Torrellas's memory disambiguation table, with the versions themselves in it.
 * A load takes the nearest predecessor's version. A store squashes the first successor that has
 * loaded the word, and with it whatever later epochs may have had from that one.
 *
 * <p>One lock makes recording a load and fetching its value atomic against a store and its scan. A
 * squash drops the victims' entries at once, and refuses their accesses until they have rewound.
 *
 * <p>Under lazy merging, committed versions stay here too. Whatever is about to look at memory
 * itself, such as an effect or an epoch that runs in place, first calls {@link #updateMemory}.
 */
final class VersionTable implements Versions {
  private final TableDesign design;
  private final int window;
  private final Traffic traffic;
  private final Int2ObjectHashMap<Map<Location, VersionedWord>> lines = new Int2ObjectHashMap<>();
  private final TreeMap<Long, Task> running = new TreeMap<>();
  private final Queue<Task> unmerged = new ArrayDeque<>();
  private long clock;

  /** Whether memory must show committed values alone, because the oldest epoch is looking at it. */
  private boolean inUse;

  VersionTable(TableDesign design, int window) {
    this.design = design;
    this.window = window;
    this.traffic = new Traffic(design);
  }

  /**
   * Enters an epoch that is starting, or starting again. A backlog of committed ones is merged
   * meanwhile.
   */
  synchronized Task begin(long number, int worker, Bill bill) {
    while (unmerged.size() > window) {
      merge(unmerged.remove(), bill);
    }
    Task task = running.computeIfAbsent(number, Task::new);
    task.worker = worker;
    if (task.starts.isEmpty()) {
      task.starts.addLong(++clock);
    }
    return task;
  }

  synchronized void beginSubThread(Task task) {
    if (!task.isSquashed()) {
      task.starts.addLong(++clock);
    }
  }

  synchronized boolean hasRoomFor(int line) {
    return lines.size() < design.entries() || lines.containsKey(line);
  }

  /** Makes an exposed load, or returns null if the task has been squashed. */
  synchronized VersionedWord.@Nullable Version load(
      Task task, Location location, int line, long address, Bill bill) {
    if (task.isSquashed()) {
      return null;
    }
    VersionedWord word = wordAt(location, line);
    if (!word.uses.containsKey(task.number) || !word.useBy(task).isLoaded()) {
      traffic.beforeLoad(task, word, wordsOf(line), bill);
      word.useBy(task).loadedBy = task.subThread();
      Task parent = running.get(task.number - 1);
      // Epochs have no spawn point. The first load stands for it, since nothing earlier can be
      // stale.
      if (parent != null && design.partialOverlap() && task.reads.size() == 0) {
        parent.shadow = Task.signature();
      }
      task.reads.add(Task.keyOf(line, address), 0);
    }
    VersionedWord.Use producer = word.producerFor(task.number);
    if (producer == null) {
      return word.architectural();
    }
    producer.safeToStore = false;
    bill.count(LoopEvent.FORWARDED_LOAD, producer.task.committed ? 0 : 1);
    return producer.stored;
  }

  /**
   * Returns an earlier, speculative epoch of this task's thread that has a version of the word, if
   * any.
   */
  synchronized @Nullable Task olderLocalWriter(Task task, Location location, int line) {
    VersionedWord word = lines.getOrDefault(line, Map.of()).get(location);
    return word == null
        ? null
        : word.uses.headMap(task.number, false).descendingMap().values().stream()
            .filter(
                use -> use.stored != null && use.task.worker == task.worker && !use.task.committed)
            .map(use -> use.task)
            .findFirst()
            .orElse(null);
  }

  /** Makes a speculative store, unless the task has been squashed. */
  synchronized void store(
      Task task,
      Location location,
      int line,
      long address,
      long bits,
      @Nullable Object ref,
      Bill bill) {
    if (task.isSquashed()) {
      return;
    }
    VersionedWord word = wordAt(location, line);
    if (!word.uses.containsKey(task.number) || !word.useBy(task).safeToStore) {
      traffic.beforeStore(task, word, wordsOf(line), bill);
    }
    VersionedWord.Use use = word.useBy(task);
    VersionedWord.Version previous = use.stored;
    boolean replaces = previous != null && previous.subThread() == task.subThread();
    use.stored =
        new VersionedWord.Version(
            bits, ref, task.subThread(), replaces ? requireNonNull(previous).earlier() : previous);
    use.safeToStore = true;
    if (design.bySignatures()) {
      task.writes.add(Task.keyOf(line, address), 0);
      if (task.shadow != null) {
        task.shadow.add(Task.keyOf(line, address), 0);
      }
    } else {
      squashReaders(task.number, location, line, bill);
    }
    if (design.merge() == LoopBuilder.Merge.FUTURE && !inUse) {
      bill.count(LoopEvent.UNDO_RECORD, replaces ? 0 : 1);
      word.exposeNewest();
    }
  }

  /** Performs a store of the oldest epoch's, which needs no entry and so always goes through. */
  synchronized void storeInPlace(
      long epoch, Location location, int line, long address, Runnable store, Bill bill) {
    store.run();
    if (design.bySignatures()) {
      Footprint written = Task.signature();
      written.add(Task.keyOf(line, address), 0);
      squashBySignature(epoch, written, written, bill);
    } else {
      squashReaders(epoch, location, line, bill);
    }
  }

  private void squashReaders(long writer, Location location, int line, Bill bill) {
    VersionedWord word = lines.getOrDefault(line, Map.of()).get(location);
    VersionedWord.Use first =
        !design.byWord()
            ? firstLaterUse(writer, location, line)
            : word == null ? null : word.violatedBy(writer);
    if (first == null) {
      return;
    }
    squash(first.task, design.byWord() ? first.loadedBy : 0, location, bill);
    // A global table has bits per chunk, so it can only squash whole ones.
    long chunkStart = traffic.chunkStart(first.task.number);
    if (design.epochsPerChunk() > 0 && chunkStart > writer) {
      running.tailMap(chunkStart).values().forEach(task -> undo(task, 0, bill));
    }
  }

  /**
   * With bits per line, versions of different words cannot be combined, so even a later store to
   * another is a violation.
   */
  private VersionedWord.@Nullable Use firstLaterUse(long writer, Location stored, int line) {
    return wordsOf(line).stream()
        .flatMap(
            word ->
                word.location.equals(stored)
                    ? Stream.ofNullable(word.violatedBy(writer))
                    : word.uses.tailMap(writer, false).values().stream().limit(1))
        .min(Comparator.comparingLong(use -> use.task.number))
        .orElse(null);
  }

  /**
   * Tests the next epoch's R against {@code forChild}, and all later ones against {@code forRest}.
   */
  private void squashBySignature(long writer, Footprint forChild, Footprint forRest, Bill bill) {
    for (Task later : running.tailMap(writer, false).values()) {
      Footprint written = later.number == writer + 1 ? forChild : forRest;
      if (design.exactSets() ? later.reads.meets(written) : later.reads.mayMeet(written)) {
        squash(later, 0, null, bill);
        return;
      }
    }
  }

  private void squash(Task victim, int from, @Nullable Location culprit, Bill bill) {
    victim.culprit = culprit;
    victim.cause = SquashCause.DEPENDENCE;
    cascade(victim, from, bill);
  }

  /** Each later epoch rewinds to where it was when the earliest work now dropped began. */
  private void cascade(Task victim, int from, Bill bill) {
    long since = undo(victim, from, bill);
    for (Task later : running.tailMap(victim.number, false).values()) {
      since = Math.min(since, undo(later, later.subThreadAt(since), bill));
    }
  }

  /** Drops the task's sub-threads from that one on, and returns when it began. */
  private long undo(Task task, int from, Bill bill) {
    if (from >= task.starts.size() || from >= task.squashedFrom) {
      return Long.MAX_VALUE;
    }
    for (VersionedWord word : task.words) {
      if (word.undo(task, from) && word.isDisplaced()) {
        word.exposeNewest();
        bill.count(LoopEvent.WORD_RESTORED, 1);
      }
      dropIfUnused(word);
    }
    if (from == 0) {
      task.words.clear();
      task.reads = Task.signature();
      task.writes = Task.signature();
      task.shadow = null;
    }
    task.squashedFrom = from;
    return task.starts.getLong(from);
  }

  /**
   * Lets a task go on from that sub-thread or, if it has been squashed further back, from there.
   * Returns which.
   */
  synchronized int rewind(Task task, int from, Bill bill) {
    if (from < task.squashedFrom) {
      cascade(task, from, bill);
    }
    int resumed = task.squashedFrom;
    task.starts.subList(resumed, task.starts.size()).clear();
    if (resumed > 0) {
      task.starts.addLong(++clock);
    }
    task.cause = SquashCause.CHAIN;
    task.culprit = null;
    task.squashedFrom = Task.STANDING;
    return resumed;
  }

  /** Commits in constant time: the versions stay where they are. */
  synchronized void commitLazily(Task task, Bill bill) {
    retire(task, bill);
    unmerged.add(task);
    inUse = false;
  }

  /** Commits a task whose stores are in memory already. */
  synchronized void commitWrittenBack(Task task, Bill bill) {
    retire(task, bill);
    for (VersionedWord word : task.words) {
      word.uses.remove(task.number);
      dropIfUnused(word);
    }
  }

  /** Forgets an epoch that will run in place instead. */
  synchronized void forget(long epoch) {
    running.remove(epoch);
  }

  private void retire(Task task, Bill bill) {
    if (design.bySignatures()) {
      squashBySignature(
          task.number, task.shadow != null ? task.shadow : task.writes, task.writes, bill);
    }
    task.committed = true;
    running.remove(task.number);
  }

  @Override
  public synchronized void updateMemory(Bill bill) {
    while (!unmerged.isEmpty()) {
      merge(unmerged.remove(), bill);
    }
    if (design.merge() == LoopBuilder.Merge.FUTURE && !inUse) {
      lines.values().forEach(words -> words.values().forEach(VersionedWord::restoreMemory));
    }
    inUse = true;
  }

  /** What evicting a committed task's lines does. */
  synchronized void merge(Task task, Bill bill) {
    for (VersionedWord word :
        task.words.stream()
            .map(own -> own.line)
            .distinct()
            .flatMap(line -> wordsOf(line).stream())
            .toList()) {
      boolean inMemoryAlready = word.isDisplaced();
      bill.count(LoopEvent.WORD_MERGED, word.mergeCommitted() && !inMemoryAlready ? 1 : 0);
      dropIfUnused(word);
    }
  }

  private VersionedWord wordAt(Location location, int line) {
    return lines
        .computeIfAbsent(line, unused -> new LinkedHashMap<>())
        .computeIfAbsent(location, unused -> new VersionedWord(location, line));
  }

  private Collection<VersionedWord> wordsOf(int line) {
    return lines.getOrDefault(line, Map.of()).values();
  }

  private void dropIfUnused(VersionedWord word) {
    Map<Location, VersionedWord> words = lines.get(word.line);
    if (word.uses.isEmpty() && words != null && words.remove(word.location, word)) {
      word.restoreMemory();
      if (words.isEmpty()) {
        lines.remove(word.line);
      }
    }
  }
}
