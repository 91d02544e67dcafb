package dev.homefree.bench.workload.stamp.genome;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.StampWorkload;

/** The sequencer as a workload: sections on hash tables that seldom conflict. */
public final class Genome extends StampWorkload {
  private static final int MAX_GENE_LENGTH = 1 << 19;
  private static final int MAX_SEGMENT_LENGTH = 1024;
  private static final int MAX_SEGMENTS = 1 << 26;

  /** Every prefix of every distinct segment is an entry in a table. */
  private static final int MAX_PREFIXES = 1 << 24;

  private static final Parameter GENE_LENGTH =
      new Parameter("gene-length", "nucleotides in the gene");
  private static final Parameter SEGMENT_LENGTH =
      new Parameter("segment-length", "nucleotides in a segment");
  private static final Parameter SEGMENTS = new Parameter("segments", "segments sampled at random");

  public Genome() {
    super(
        "genome",
        "STAMP's gene sequencer",
        Parameter.PRESET,
        GENE_LENGTH,
        SEGMENT_LENGTH,
        SEGMENTS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    refuseInputAndSize(settings, "--gene-length");
    int geneLength = options.sized(GENE_LENGTH, 256, 1 << 14, 4, MAX_GENE_LENGTH);
    int segmentLength = options.sized(SEGMENT_LENGTH, 16, 64, 2, MAX_SEGMENT_LENGTH);
    UsageException.checkRange(
        "--segment-length with --gene-length " + geneLength,
        segmentLength,
        Sample.decisiveOverlap(geneLength) + 1,
        Math.min(geneLength, MAX_PREFIXES / geneLength));
    int segments = options.sized(SEGMENTS, 1 << 14, 1 << 24, 1, MAX_SEGMENTS);
    HeapNeed.require(6.0 * segments + 100.0 * geneLength * segmentLength);
    long seed = settings.seed();
    return guard -> new GenomeJob(new Sample(geneLength, segmentLength, segments, seed), guard);
  }
}
