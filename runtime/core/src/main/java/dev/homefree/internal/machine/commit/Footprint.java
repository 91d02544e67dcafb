package dev.homefree.internal.machine.commit;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.signature.FieldSignature;
import java.util.BitSet;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/** The lines or words that a chunk has read, or written: exactly, and as its signature has them. */
public final class Footprint {
  /** A word is four bytes, the smallest tracked location. */
  public static final int WORD_BITS = 4;

  /**
   * How locations are tracked.
   *
   * @param shape null to decide conflicts by the exact sets
   */
  public record Tracking(boolean byWord, FieldSignature.@Nullable Shape shape) {
    public int keyOf(int line, long address) {
      return byWord ? line << WORD_BITS | (int) (address / Integer.BYTES % (1 << WORD_BITS)) : line;
    }

    int shift() {
      return byWord ? WORD_BITS : 0;
    }
  }

  private final Tracking tracking;

  /** Makes a new iterator each time, since several threads may read a committing set. */
  private final IntHashSet keys = new IntHashSet(64, 0.5f, false);

  private final @Nullable FieldSignature signature;
  private long modules;

  public Footprint(Tracking tracking) {
    this.tracking = tracking;
    this.signature = tracking.shape() == null ? null : new FieldSignature(tracking.shape());
  }

  /** Adds a location that is at home in that directory module. */
  public void add(int key, int module) {
    modules |= 1L << module;
    // The signature first: a stack overflow in between must not leave a key that it lacks.
    if (signature != null) {
      signature.add(key);
    }
    keys.add(key);
  }

  public void addAll(Footprint other) {
    modules |= other.modules;
    keys.addAll(other.keys);
    if (signature != null) {
      signature.addAll(requireNonNull(other.signature));
    }
  }

  /** Returns a bit for each module involved. */
  public long modules() {
    return modules;
  }

  public int size() {
    return keys.size();
  }

  int lines() {
    IntHashSet lines = new IntHashSet();
    keys.forEachInt(key -> lines.add(key >>> tracking.shift()));
    return lines.size();
  }

  public boolean contains(int key) {
    return keys.contains(key);
  }

  public boolean mayHaveLine(int line) {
    int first = line << tracking.shift();
    for (int key = first; key < first + (1 << tracking.shift()); key++) {
      if (signature != null ? signature.mayContain(key) : keys.contains(key)) {
        return true;
      }
    }
    return false;
  }

  public boolean mayMeet(Footprint other) {
    return signature != null
        ? signature.mayIntersect(requireNonNull(other.signature))
        : meets(other);
  }

  /** The truth, which tells aliasing from sharing. */
  public boolean meets(Footprint other) {
    if (size() > other.size()) {
      return other.meets(this);
    }
    for (IntHashSet.IntIterator each = keys.iterator(); each.hasNext(); ) {
      if (other.contains(each.nextValue())) {
        return true;
      }
    }
    return false;
  }

  /** Returns the cache sets in which it may have a line. */
  public BitSet sets(int count) {
    if (signature != null) {
      return signature.sets(count, tracking.shift());
    }
    BitSet sets = new BitSet();
    keys.forEachInt(key -> sets.set(key >>> tracking.shift() & (count - 1)));
    return sets;
  }
}
