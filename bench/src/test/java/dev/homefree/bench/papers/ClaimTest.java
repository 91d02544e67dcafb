package dev.homefree.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.report.picture.Series;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimTest {
  private static Range ratios(Double... values) {
    return Range.ofRatios(List.of(new Series("", List.of(values))));
  }

  @Test
  void oneValueOutsideTheRangeBreaksAClaim() {
    assertThat(Claim.within("", "", ratios(2.0, 3.5), 2, 3.5).holds()).isTrue();
    assertThat(Claim.within("", "", ratios(1.9, 3.0), 2, 3.5).holds()).isFalse();
    assertThat(Claim.within("", "", ratios(2.0, 3.6), 2, 3.5))
        .isEqualTo(new Claim("", "", "2.00x to 3.60x", false));
  }

  @ParameterizedTest
  @CsvSource({"1.9, false", "2.1, true", "4.4, true", "4.6, false"})
  void aPeakMustBeNearThePublishedOne(double peak, boolean holds) {
    assertThat(Claim.upTo("", 3, ratios(1.0, peak)).holds()).isEqualTo(holds);
  }
}
