package dev.homefree.bench.report.picture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageTest {
  @Test
  void textStaysTextAndMissingValuesAreSkipped() {
    String text = "<b>'&\"%s";
    List<Series> series = List.of(new Series(text, List.of(Double.NaN, 2.0)));
    var page = new Page(text);
    page.paragraph(text);
    Claim claim = Claim.of(text, text, Range.ratio(1), false, false);
    page.table(List.of(new Verdict(text, text, claim, claim)));
    page.picture(Chart.lines(text, text, List.of(text, text), text, series));
    page.picture(Chart.bars(text, text, List.of(text, text), text, series));

    assertThat(page.html()).contains("&lt;b&gt;&#39;&amp;&quot;%s").doesNotContain("<b>", "NaN");
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1", "0.0007, 0.0008", "13, 15", "4100, 5k", "2400000, 2.5M"})
  void anAxisEndsAtARoundNumber(double max, String label) {
    Ticks ticks = Ticks.upTo(max);

    assertThat(ticks.label(ticks.count())).isEqualTo(label);
  }
}
