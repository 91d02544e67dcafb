package dev.homefree.bench.papers.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.LoopEvent;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Reproduction;
import dev.homefree.bench.papers.Scale;
import dev.homefree.bench.papers.tlsbottlenecks.TlsBottlenecks;
import dev.homefree.bench.papers.tlsbuffering.TlsBuffering;
import dev.homefree.bench.papers.tlsepochs.TlsEpochs;
import dev.homefree.bench.papers.tlsscalable.TlsScalable;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.Profile;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
class LoopPapersTest {
  private static final Design TABLE = new Design("table", loop -> loop.detector(Detector.TABLE));

  static List<Paper> papers() {
    return List.of(TlsEpochs.PAPER, TlsScalable.PAPER, TlsBottlenecks.PAPER, TlsBuffering.PAPER);
  }

  private static Comparison compare(Loop loop, long seed) {
    return new Comparison(
        new Lab(seed, Scale.SMALL), Profile.named("tls-buffering"), List.of(loop), 16, 4);
  }

  @ParameterizedTest
  @MethodSource("papers")
  void everyFigureIsJudgedAndDrawn(Paper paper) {
    var reproduction = new Reproduction(1, Scale.SMALL);

    paper.figures().forEach(figure -> assertThat(reproduction.add(paper, figure)).isNotEmpty());

    assertThat(reproduction.html("")).contains("<svg").doesNotContain("NaN", "Infinity");
  }

  @Test
  void tasksThatShareOnlyScratchSpaceRunInParallel() {
    Comparison tree = compare(ScientificLoop.TREE, 1);

    assertThat(tree.meanSpeedUp(TABLE)).isBetween(2.0, 4.0);
    assertThat(tree.perIteration(TABLE, counts -> counts.count(LoopEvent.FORWARDED_LOAD)).last())
        .isZero();
  }

  @Test
  void theSeedAloneDecidesTheTime() {
    double speedUp = compare(ScientificLoop.TRACK, 1).meanSpeedUp(TABLE);

    assertThat(compare(ScientificLoop.TRACK, 1).meanSpeedUp(TABLE)).isEqualTo(speedUp);
    assertThat(compare(ScientificLoop.TRACK, 2).meanSpeedUp(TABLE)).isNotEqualTo(speedUp);
  }

  @Test
  void aResultThatIsNotTheSequentialOneIsRefused() {
    var untracked = new AtomicLong();
    Loop leaky =
        new Loop() {
          @Override
          public String label() {
            return "leaky";
          }

          @Override
          public int words(int iterations) {
            return 1;
          }

          @Override
          public void run(Iteration iteration) {
            iteration.store(0, untracked.incrementAndGet());
          }
        };

    assertThatThrownBy(() -> compare(leaky, 1).speedUp(TABLE))
        .isInstanceOf(VerificationException.class)
        .hasMessageContainingAll("leaky", "data[0]");
  }
}
