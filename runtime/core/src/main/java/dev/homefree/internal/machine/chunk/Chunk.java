package dev.homefree.internal.machine.chunk;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.WriteBuffer;
import dev.homefree.internal.machine.commit.Commit;
import dev.homefree.internal.machine.commit.Footprint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one attempt has touched, as a stack of sections that can be rolled back separately. Its
 * thread changes it, and committers test it, under the exchange's lock. Adding to the top level
 * needs only this monitor, which is taken second.
 */
final class Chunk {
  static final int STANDING = Integer.MAX_VALUE;

  /** One section's signatures, and where its stores and effects begin. */
  record Level(Footprint reads, Footprint writes, int firstStore, int firstEffect) {}

  final List<Level> levels = new ArrayList<>();
  final WriteBuffer stores = new WriteBuffer();

  /** The lines written that stay out of W, with the level at which each first was. */
  final Map<Integer, Integer> privateLines = new LinkedHashMap<>();

  int core;

  /**
   * The oldest level that a conflict has hit. Written before the committer returns; read after each
   * load.
   */
  volatile int squashedFrom = STANDING;

  // Why, and by which core. Published by squashedFrom.
  AbortCause cause = AbortCause.CONFLICT;
  int squashedBy;

  /** Its request to commit, once it has made one. */
  @Nullable Commit commit;

  Level top() {
    return levels.get(levels.size() - 1);
  }

  synchronized void add(boolean write, int key, int home) {
    (write ? top().writes() : top().reads()).add(key, home);
  }

  synchronized void push(Level level) {
    levels.add(level);
  }

  /** Moves a private line into the W of the level that first wrote it. */
  synchronized void makePublic(int line, int home) {
    levels.get(requireNonNull(privateLines.remove(line))).writes().add(line, home);
  }

  boolean isSquashed() {
    return squashedFrom != STANDING;
  }

  /** Returns the first level that passes the test, or {@link #STANDING}. */
  synchronized int oldest(Predicate<Level> test) {
    for (int level = 0; level < levels.size(); level++) {
      if (test.test(levels.get(level))) {
        return level;
      }
    }
    return STANDING;
  }

  /** Folds the levels from {@code first} up into the one below. */
  void mergeDown(int first) {
    List<Level> merged = levels.subList(first, levels.size());
    for (Level level : merged) {
      levels.get(first - 1).reads().addAll(level.reads());
      levels.get(first - 1).writes().addAll(level.writes());
    }
    merged.clear();
    privateLines.replaceAll((line, level) -> Math.min(level, first - 1));
    if (isSquashed()) {
      squashedFrom = Math.min(squashedFrom, first - 1);
    }
  }

  /** Forgets the levels from the squashed one up. */
  void rollBack() {
    int first = squashedFrom;
    stores.truncate(levels.get(first).firstStore());
    levels.subList(first, levels.size()).clear();
    privateLines.values().removeIf(level -> level >= first);
    commit = null;
    squashedFrom = STANDING;
  }

  void clear() {
    stores.clear();
    levels.clear();
    privateLines.clear();
    commit = null;
    squashedFrom = STANDING;
  }
}
