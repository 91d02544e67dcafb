package dev.homefree.bench.papers.subthreads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Reproduction;
import dev.homefree.bench.papers.Scale;
import dev.homefree.machine.LoopBuilder.Detector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SubThreadsTest {
  @Test
  void drawsEveryFigureAndSubThreadsBeatAllOrNothing() {
    var lab = new Lab(1, Scale.SMALL);
    var reproduction = new Reproduction(1, Scale.SMALL);

    SubThreads.PAPER
        .figures()
        .forEach(figure -> assertThat(reproduction.add(SubThreads.PAPER, figure)).isNotEmpty());

    assertThat(reproduction.html("")).contains("Figure victims").doesNotContain("NaN");
    OrdersRun run = OrdersRun.FULL.withDetector(Detector.COHERENCE);
    assertThat(run.speedUp(lab)).isGreaterThan(run.withSubThreads(1).speedUp(lab));
  }
}
