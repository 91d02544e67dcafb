package dev.homefree.bench.workload;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import org.junit.jupiter.api.Test;

class HeapNeedTest {
  private static final long GIGABYTE = 1L << 30;

  @Test
  void theAdvisedHeapIsAccepted() {
    assertThatThrownBy(() -> HeapNeed.require(GIGABYTE, GIGABYTE))
        .isInstanceOf(UsageException.class)
        .hasMessageEndingWith("-Xmx1856m");
    HeapNeed.require(GIGABYTE, 1856L << 20);
  }
}
