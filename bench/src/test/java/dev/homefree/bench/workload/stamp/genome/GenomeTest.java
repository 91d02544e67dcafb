package dev.homefree.bench.workload.stamp.genome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Worker;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GenomeTest {
  private static final Map<String, String> TINY =
      Map.of("gene-length", "64", "segment-length", "10", "segments", "200");

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "reentrant", "hle-scm", "slr"})
  void isRightOnRealThreads(String scheme) throws InterruptedException {
    Measurement measured = Runs.verified(tiny(), scheme, Clock.REAL);

    assertThat(measured.result()).containsEntry("sequenceLength", 64L);
    assertThat(measured.sections().speculative() + measured.sections().nonSpeculative())
        .isEqualTo(measured.operations());
  }

  @ParameterizedTest
  @ValueSource(strings = {"hle-scm", "slr"})
  void simulatesTheSameRunTwice(String scheme) throws InterruptedException {
    assertThat(Runs.verified(tiny(), scheme, Clock.SIMULATED))
        .isEqualTo(Runs.verified(tiny(), scheme, Clock.SIMULATED));
  }

  @ParameterizedTest
  @CsvSource({"gene-length,524288", "gene-length,32", "segment-length,14", "segments,67108865"})
  void refusesAValuePastItsLimit(String option, String value) {
    assertThatThrownBy(
            () -> new Genome().load(Settings.of(Map.of("preset", "full", option, value), 1)))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--" + option);
  }

  @Test
  void refusesSize() {
    assertThatThrownBy(() -> new Genome().load(new Settings(8, 0, 0, null, 1, null)))
        .hasMessageContaining("--size does not apply");
  }

  @Test
  void rebuildsGenesFromFewAndShortSegments() {
    var random = new SplittableRandom(1);
    for (int seed = 0; seed < 300; seed++) {
      int length = random.nextInt(4, 80);
      int segmentLength = Math.min(length, Sample.decisiveOverlap(length) + random.nextInt(1, 6));
      var job =
          new GenomeJob(
              new Sample(length, segmentLength, random.nextInt(1, 40), seed),
              new Guard.Sequential());
      int sections = 0;
      do {
        Worker worker = job.newWorker(0);
        while (worker.step()) {
          sections++;
        }
      } while (job.nextPhase());

      job.verify();
      assertThat(sections).isGreaterThanOrEqualTo(segmentLength);
    }
  }

  @Test
  void rejectsAWrongOrShortSequence() {
    var sample = new Sample(16, 16, 1, 1);
    String gene = sample.segment(0).toString();
    sample.verify(gene);

    assertThatThrownBy(() -> sample.verify(gene.substring(0, 15)))
        .hasMessageContaining("nucleotide 15");
    assertThatThrownBy(() -> sample.verify("n" + gene.substring(1)))
        .hasMessageContaining("nucleotide 0");
  }

  private static LockProblem tiny() {
    return new Genome().load(Settings.of(TINY, 1));
  }
}
