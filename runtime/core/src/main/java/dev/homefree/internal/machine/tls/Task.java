package dev.homefree.internal.machine.tls;

import dev.homefree.SquashCause;
import dev.homefree.internal.base.loop.Versions;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.signature.FieldSignature;
import dev.homefree.internal.machine.commit.Footprint;
import java.util.LinkedHashSet;
import java.util.Set;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * An epoch as a {@link VersionTable} knows it. Guarded by the table, except that its thread polls
 * it.
 */
final class Task implements Versions.Entry {
  static final int STANDING = Integer.MAX_VALUE;

  private static final Footprint.Tracking WORDS =
      new Footprint.Tracking(true, FieldSignature.Shape.FOR_WORDS);

  final long number;
  final Set<VersionedWord> words = new LinkedHashSet<>();

  /**
   * When each sub-thread began, by the table's clock. These stand in for Colohan's start tables.
   */
  final LongArrayList starts = new LongArrayList();

  /** The thread that runs it, or last did. */
  int worker;

  boolean committed;

  // Bulk's R and W, and the part of W written since the next epoch's first load.
  Footprint reads = signature();
  Footprint writes = signature();
  @Nullable Footprint shadow;

  /** The first sub-thread whose work the table has dropped. Written before the token moves on. */
  volatile int squashedFrom = STANDING;

  // Published by squashedFrom.
  SquashCause cause = SquashCause.CHAIN;
  @Nullable Location culprit;

  Task(long number) {
    this.number = number;
  }

  static Footprint signature() {
    return new Footprint(WORDS);
  }

  static int keyOf(int line, long address) {
    return WORDS.keyOf(line, address);
  }

  @Override
  public boolean isSquashed() {
    return squashedFrom != STANDING;
  }

  int subThread() {
    return starts.size() - 1;
  }

  /** Returns the sub-thread that was running at that time, or the first if none was. */
  int subThreadAt(long time) {
    return (int) Math.max(0, starts.longStream().takeWhile(start -> start <= time).count() - 1);
  }
}
