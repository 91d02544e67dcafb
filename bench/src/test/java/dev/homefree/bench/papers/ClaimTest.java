package dev.homefree.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.report.picture.Series;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimTest {
  private static Range ratios(Double... values) {
    return Range.ofRatios(new Series("", List.of(values)));
  }

  @Test
  void oneValueOutsideTheRangeBreaksAClaim() {
    assertThat(Claim.within("", "", ratios(2.0, 3.5), 2, 3.5).holds()).isTrue();
    assertThat(Claim.within("", "", ratios(1.9, 3.0), 2, 3.5).holds()).isFalse();
    assertThat(Claim.within("", "", ratios(2.0, 3.6), 2, 3.5).holds()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1.9, false", "2.1, true", "4.4, true", "4.6, false"})
  void aPeakMustBeNearThePublishedOne(double peak, boolean holds) {
    assertThat(Claim.upTo("", 3, ratios(1.0, peak)).holds()).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource({"0.91, false, false", "1.05, true, true", "5, true, false"})
  void aRatioOnTheWrongSideOfOneIsRightInNothing(
      double measured, boolean direction, boolean holds) {
    Claim claim = Claim.near("", 1.23, Range.ratio(measured));
    assertThat(claim.direction()).isEqualTo(direction);
    assertThat(claim.holds()).isEqualTo(holds);
  }

  private static Verdict judge(ToDoubleFunction<Lab> gain) {
    Figure figure =
        Figure.of(
            "1",
            "",
            lab ->
                new Findings(
                    List.of(Claim.gains("", Range.ratio(gain.applyAsDouble(lab)))), List::of));
    return new Reproduction(10, Scale.FULL)
        .add(new Paper("", "", "", List.of(figure)), figure)
        .get(0);
  }

  @Test
  void aClaimMustHoldOnFiveSeedsAndInALongerRun() {
    assertThat(judge(lab -> lab.seed()).fields())
        .containsEntry("measured", "10.00x to 14.00x")
        .containsEntry("holds", true);
    assertThat(judge(lab -> lab.seed() == 14 ? 1.05 : 2).fields())
        .containsEntry("holds", false)
        .containsEntry("direction", true);
    assertThat(judge(lab -> 2.0 / lab.length(1, 1)).fields())
        .containsEntry("measuredLonger", "0.50x")
        .containsEntry("direction", false);
  }
}
