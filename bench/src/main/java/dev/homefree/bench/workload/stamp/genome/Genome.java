package dev.homefree.bench.workload.stamp.genome;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sequencer as a workload: sections on hash tables that seldom conflict. */
public final class Genome implements Workload {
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

  @Override
  public String commandName() {
    return "genome";
  }

  @Override
  public String description() {
    return "STAMP's gene sequencer";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.PRESET, GENE_LENGTH, SEGMENT_LENGTH, SEGMENTS);
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseInput(commandName());
    Arguments arguments = settings.arguments();
    settings.refuseSize(commandName(), "--gene-length");
    int geneLength =
        arguments.integer(GENE_LENGTH, arguments.byPreset(256, 1 << 14), 4, MAX_GENE_LENGTH);
    int segmentLength =
        arguments.integer(SEGMENT_LENGTH, arguments.byPreset(16, 64), 2, MAX_SEGMENT_LENGTH);
    UsageException.checkRange(
        "--segment-length with --gene-length " + geneLength,
        segmentLength,
        Sample.decisiveOverlap(geneLength) + 1,
        Math.min(geneLength, MAX_PREFIXES / geneLength));
    int segments =
        arguments.integer(SEGMENTS, arguments.byPreset(1 << 14, 1 << 24), 1, MAX_SEGMENTS);
    return new Sequencing(geneLength, segmentLength, segments, settings.seed());
  }

  private record Sequencing(int geneLength, int segmentLength, int segments, long seed)
      implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put(GENE_LENGTH.name(), geneLength);
      parameters.put(SEGMENT_LENGTH.name(), segmentLength);
      parameters.put(SEGMENTS.name(), segments);
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new GenomeJob(new Sample(geneLength, segmentLength, segments, seed), guard);
    }
  }
}
