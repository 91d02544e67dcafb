package dev.homefree.internal.base.signature;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Bulk's signature. An address's bits are permuted and cut into fields, and each field's value sets
 * one bit in a vector of its own.
 */
public final class FieldSignature implements Signature {
  /** The layout of a signature. */
  public static final class Shape {
    private static final int MAX_FIELD_BITS = 16;

    // The paper gives these permutations and the total of 2 kilobits. The two fields are a guess.
    public static final Shape FOR_LINES =
        new Shape(
            List.of(10, 10),
            List.of(0, 1, 2, 3, 4, 5, 6, 9, 11, 17, 7, 8, 10, 12, 13, 15, 16, 18, 19, 20, 14));
    public static final Shape FOR_WORDS =
        new Shape(
            List.of(10, 10),
            List.of(
                0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 21, 10, 20, 22));

    private final int[] widths;

    /** Where the bits of each value of each of a key's bytes go. */
    private final int[] permutedBytes = new int[Integer.BYTES << Byte.SIZE];

    /**
     * Checks the layout.
     *
     * @param fieldBits the width of each field, lowest first
     * @param permutation the address bit that goes to each position, lowest first; the rest stay
     *     put
     */
    public Shape(List<Integer> fieldBits, List<Integer> permutation) {
      if (fieldBits.isEmpty()
          || fieldBits.stream().anyMatch(bits -> bits < 1 || bits > MAX_FIELD_BITS)
          || fieldBits.stream().mapToInt(bits -> bits).sum() > Integer.SIZE) {
        throw new IllegalArgumentException(
            "signature fields must be 1 to 16 bits each, and 1 to 32 in all: " + fieldBits);
      }
      if (permutation.size() > Integer.SIZE
          || !permutation.stream()
              .sorted()
              .toList()
              .equals(IntStream.range(0, permutation.size()).boxed().toList())) {
        throw new IllegalArgumentException(
            "a permutation must name each of its bits once, from 0: " + permutation);
      }
      widths = fieldBits.stream().mapToInt(bits -> bits).toArray();
      Arrays.setAll(
          permutedBytes, i -> permute((i & 0xff) << ((i >>> Byte.SIZE) * Byte.SIZE), permutation));
    }

    private int permute(int key) {
      int permuted = 0;
      for (int place = 0; place < Integer.BYTES; place++) {
        permuted |= permutedBytes[place << Byte.SIZE | ((key >>> (place * Byte.SIZE)) & 0xff)];
      }
      return permuted;
    }

    private static int permute(int key, List<Integer> permutation) {
      int permuted = (int) (key & (-1L << permutation.size()));
      for (int position = 0; position < permutation.size(); position++) {
        permuted |= (key >>> permutation.get(position) & 1) << position;
      }
      return permuted;
    }
  }

  private final Shape shape;
  private final BitSet[] vectors;

  public FieldSignature(Shape shape) {
    this.shape = shape;
    this.vectors = new BitSet[shape.widths.length];
    Arrays.setAll(vectors, field -> new BitSet(1 << shape.widths[field]));
  }

  @Override
  public void add(int key) {
    int permuted = shape.permute(key);
    for (int field = 0; field < vectors.length; field++) {
      vectors[field].set(cut(permuted, field));
    }
  }

  @Override
  public boolean mayContain(int key) {
    int permuted = shape.permute(key);
    for (int field = 0; field < vectors.length; field++) {
      if (!vectors[field].get(cut(permuted, field))) {
        return false;
      }
    }
    return true;
  }

  private int cut(int permuted, int field) {
    int rest = permuted;
    for (int lower = 0; lower < field; lower++) {
      rest >>>= shape.widths[lower];
    }
    return rest & ((1 << shape.widths[field]) - 1);
  }

  @Override
  public boolean isEmpty() {
    return vectors[0].isEmpty();
  }

  @Override
  public void clear() {
    Arrays.stream(vectors).forEach(BitSet::clear);
  }

  /** Adds every key of {@code other}, which has the same shape. */
  public void addAll(FieldSignature other) {
    for (int field = 0; field < vectors.length; field++) {
      vectors[field].or(other.vectors[field]);
    }
  }

  /**
   * Returns false only if no key is in both: their intersection is empty if any vector of it is.
   */
  public boolean mayIntersect(FieldSignature other) {
    for (int field = 0; field < vectors.length; field++) {
      if (!vectors[field].intersects(other.vectors[field])) {
        return false;
      }
    }
    return true;
  }

  /**
   * Decodes the cache sets that the keys fall in. That is exact if one field has all the index
   * bits.
   *
   * @param shift how many bits of a key lie below its set's index
   */
  public BitSet sets(int count, int shift) {
    BitSet possible = new BitSet();
    possible.set(0, count);
    int indexBits = shape.permute((count - 1) << shift);
    for (int field = 0; field < vectors.length; field++) {
      int mask = cut(indexBits, field);
      BitSet seen = new BitSet();
      for (int value = vectors[field].nextSetBit(0);
          value >= 0;
          value = vectors[field].nextSetBit(value + 1)) {
        seen.set(value & mask);
      }
      for (int set = possible.nextSetBit(0); set >= 0; set = possible.nextSetBit(set + 1)) {
        if (!seen.get(cut(shape.permute(set << shift), field))) {
          possible.clear(set);
        }
      }
    }
    return possible;
  }
}
