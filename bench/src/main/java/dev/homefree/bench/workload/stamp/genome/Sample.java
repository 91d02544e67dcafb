package dev.homefree.bench.workload.stamp.genome;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.homefree.bench.VerificationException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random gene and segments of it, which fit together in only one way: no run of {@link
 * #decisiveOverlap} letters occurs twice, and neighbouring segments share at least that many.
 */
final class Sample {
  private static final String NUCLEOTIDES = "acgt";

  private final byte[] gene;
  private final int segmentLength;
  private final int[] starts;

  Sample(int geneLength, int segmentLength, int segments, long seed) {
    var random = new SplittableRandom(seed);
    int overlap = decisiveOverlap(geneLength);
    this.gene = new byte[geneLength];
    this.segmentLength = segmentLength;
    do {
      for (int i = 0; i < geneLength; i++) {
        gene[i] = (byte) NUCLEOTIDES.charAt(random.nextInt(NUCLEOTIDES.length()));
      }
    } while (repeats(gene, overlap));
    int lastStart = geneLength - segmentLength;
    int[] drawn = new int[segments];
    Arrays.setAll(drawn, i -> random.nextInt(lastStart + 1));
    int[] fillers = fillers(drawn, lastStart, segmentLength - overlap);
    this.starts = Arrays.copyOf(drawn, segments + fillers.length);
    System.arraycopy(fillers, 0, starts, segments, fillers.length);
  }

  /** The least k with 4^k at least the length squared: most genes then repeat no run of k. */
  static int decisiveOverlap(int geneLength) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(geneLength - 1);
  }

  int segments() {
    return starts.length;
  }

  int segmentLength() {
    return segmentLength;
  }

  int geneLength() {
    return gene.length;
  }

  Strand segment(int index) {
    return new Strand(gene, starts[index], starts[index] + segmentLength);
  }

  void verify(String sequence) {
    int mismatch = Arrays.mismatch(gene, sequence.getBytes(US_ASCII));
    if (mismatch >= 0) {
      throw new VerificationException(
          "the sequence differs from the gene at nucleotide " + mismatch);
    }
  }

  private static boolean repeats(byte[] gene, int length) {
    int runs = gene.length - length + 1;
    return IntStream.range(0, runs)
            .mapToObj(from -> new String(gene, from, length, US_ASCII))
            .distinct()
            .count()
        < runs;
  }

  /**
   * The further starts that cover both ends of the gene and leave no step above {@code maxStep}.
   */
  private static int[] fillers(int[] drawn, int lastStart, int maxStep) {
    var taken = new BitSet();
    Arrays.stream(drawn).forEach(taken::set);
    IntStream.Builder fillers = IntStream.builder();
    int previous = -maxStep;
    for (int start = 0; start <= lastStart; start++) {
      if (taken.get(start)) {
        previous = start;
      } else if (start - previous == maxStep || start == lastStart) {
        fillers.add(start);
        previous = start;
      }
    }
    return fillers.build().toArray();
  }
}
