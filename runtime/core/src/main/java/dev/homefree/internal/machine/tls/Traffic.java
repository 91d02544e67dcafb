package dev.homefree.internal.machine.tls;

import dev.homefree.LoopEvent;
import dev.homefree.internal.base.loop.Versions;
import java.util.Collection;
import java.util.function.Predicate;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Which first accesses must consult a {@link VersionTable}, and how far away. It decides only what
 * they cost: the table records them all, as silent accesses still set their bits in hardware.
 *
 * <p>Prvulovic et al.'s three patterns need no messages: a line with no writer, with no exposed
 * reader, or with no sharing. A permission outlives its epoch, until another core's access breaks
 * the pattern.
 */
final class Traffic {
  /** A line at its directory, with a bit per core for the permissions. */
  private static final class Line {
    boolean read;
    boolean written;
    long mayRead;
    long mayWrite;
  }

  private final TableDesign design;
  private final Int2ObjectHashMap<Line> lines = new Int2ObjectHashMap<>();

  Traffic(TableDesign design) {
    this.design = design;
  }

  long chunkStart(long epoch) {
    return design.epochsPerChunk() == 0 ? epoch : epoch - epoch % design.epochsPerChunk();
  }

  void beforeLoad(
      Task task, VersionedWord word, Collection<VersionedWord> neighbours, Versions.Bill bill) {
    before(task, word, neighbours, bill, false);
  }

  void beforeStore(
      Task task, VersionedWord word, Collection<VersionedWord> neighbours, Versions.Bill bill) {
    before(task, word, neighbours, bill, true);
  }

  private void before(
      Task task,
      VersionedWord word,
      Collection<VersionedWord> neighbours,
      Versions.Bill bill,
      boolean write) {
    if (design.bySignatures()
        || (design.accessPatterns() && isSilent(task, word.line, neighbours, write))) {
      return;
    }
    bill.count(LoopEvent.TABLE_MESSAGE, 1);
    long start = chunkStart(task.number);
    if (design.epochsPerChunk() > 0
        && word.uses.subMap(start, start + design.epochsPerChunk()).values().stream()
            .noneMatch(use -> write ? use.stored != null : use.isLoaded())) {
      bill.count(LoopEvent.GLOBAL_MESSAGE, 1);
    }
  }

  private boolean isSilent(Task task, int number, Collection<VersionedWord> words, boolean write) {
    Line line = lines.computeIfAbsent(number, unused -> new Line());
    long core = 1L << task.worker;
    boolean permitted = ((write ? line.mayWrite : line.mayRead) & core) != 0;
    if (!permitted) {
      renegotiate(
          line,
          core,
          write,
          anyOther(task, words, use -> use.stored != null),
          anyOther(task, words, VersionedWord.Use::isLoaded));
    }
    line.written |= write;
    line.read |= !write;
    return permitted;
  }

  private static void renegotiate(
      Line line, long core, boolean write, boolean dirtyElsewhere, boolean readElsewhere) {
    boolean wasUnshared = (line.mayRead & line.mayWrite) != 0;
    line.mayRead = write || wasUnshared ? 0 : line.mayRead;
    line.mayWrite = !write || wasUnshared ? 0 : line.mayWrite;
    boolean both = line.read && line.written;
    if (!write && (line.read && (!line.written || (readElsewhere && !dirtyElsewhere)))) {
      line.mayRead |= core;
      line.written = false;
    } else if (write && (line.written && (!line.read || (dirtyElsewhere && !readElsewhere)))) {
      line.mayWrite |= core;
      line.read = false;
    } else if ((!line.read && !line.written)
        || (!dirtyElsewhere && !readElsewhere && (both || line.read != line.written))) {
      line.mayRead = core;
      line.mayWrite = core;
    }
  }

  private static boolean anyOther(
      Task task, Collection<VersionedWord> words, Predicate<VersionedWord.Use> test) {
    return words.stream()
        .flatMap(word -> word.uses.values().stream())
        .anyMatch(use -> use.task.worker != task.worker && !use.task.committed && test.test(use));
  }
}
