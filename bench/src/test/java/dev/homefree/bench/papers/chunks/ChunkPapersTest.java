package dev.homefree.bench.papers.chunks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Reproduction;
import dev.homefree.bench.papers.Scale;
import dev.homefree.bench.papers.bulk.Bulk;
import dev.homefree.bench.papers.bulkcommit.BulkCommit;
import dev.homefree.bench.papers.bulksc.BulkSc;
import dev.homefree.bench.papers.scalablebulk.ScalableBulk;
import dev.homefree.bench.papers.tcc.Tcc;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
class ChunkPapersTest {
  private final Lab lab = new Lab(1, Scale.SMALL);

  static Stream<Paper> papers() {
    return Stream.of(Tcc.PAPER, Bulk.PAPER, BulkSc.PAPER, ScalableBulk.PAPER, BulkCommit.PAPER);
  }

  private static String page(Paper paper) {
    var reproduction = new Reproduction(1, Scale.SMALL);
    for (Figure figure : paper.figures()) {
      assertThat(reproduction.add(paper, figure)).isNotEmpty();
    }
    return reproduction.html("");
  }

  @ParameterizedTest
  @MethodSource("papers")
  void aPaperGivesTheSameClaimsAndChartsEachTime(Paper paper) {
    assertThat(page(paper))
        .contains("<svg")
        .doesNotContain("NaN", "Infinity")
        .isEqualTo(page(paper));
  }

  @Test
  void aSyntheticChunkTouchesAsManyModulesAsItsShapeSays() {
    Variant serial = Variant.of("serial", ChunkPolicy.scalableBulk());
    Outcome narrow =
        lab.result(
            new ChunkRun(Synthetic.SCALABLE_BULK.withModules(2), serial, 8, Profile.haswell()));
    Outcome wide =
        lab.result(
            new ChunkRun(Synthetic.SCALABLE_BULK.withModules(6), serial, 8, Profile.haswell()));

    assertThat(
            wide.perCommit(ChunkEvent.COMMIT_LATENCY) - narrow.perCommit(ChunkEvent.COMMIT_LATENCY))
        .as("four more hops")
        .isGreaterThan(3.0 * Profile.haswell().cycles(Cost.MESSAGE));
    assertThat(narrow.count(ChunkEvent.COMMIT))
        .isEqualTo(Synthetic.SCALABLE_BULK.operations(lab, 8));
  }

  @Test
  void aChunkThatTakesEffectTwiceFailsVerification() {
    Machine machine = Machine.builder().cores(1).simulatedClock(true).build();
    Guard twice =
        new Guard() {
          @Override
          public <T> T call(Function<Tx, T> body) {
            T unused = body.apply(machine.tx());
            return body.apply(machine.tx());
          }

          @Override
          public Optional<Machine> machine() {
            return Optional.of(machine);
          }
        };
    Job job = Synthetic.SCALABLE_BULK.newJob(lab, twice, 1);
    machine.simulate(1, core -> job.newWorker(core).step());

    assertThatThrownBy(job::verify)
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining("holds 2 after 1 increments");
  }
}
