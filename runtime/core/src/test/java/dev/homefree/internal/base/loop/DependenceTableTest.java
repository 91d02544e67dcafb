package dev.homefree.internal.base.loop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DependenceTableTest {
  private final DependenceTable table = new DependenceTable();

  @Test
  void aRareCostlyDependenceOutranksAFrequentCheapOneAndOutlivesACrowd() {
    table.charge("index", 1000);
    for (int i = 0; i < 50; i++) {
      table.charge("counts[" + i + "]", 10);
    }
    for (int i = 0; i < 5000; i++) {
      table.charge("cell " + i, 1);
    }

    assertThat(table.costliestFirst())
        .hasSizeLessThanOrEqualTo(1024)
        .startsWith(
            new DependenceCost("index", "index", 1, 1000),
            new DependenceCost("counts", "counts[49]", 50, 500));
  }
}
