package dev.homefree.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DigestTest {
  @Test
  void consecutiveWordsShareNoDraws() {
    assertThat(LongStream.range(0, 8).flatMap(word -> Digest.randomFor(1, word).longs(8)))
        .doesNotHaveDuplicates();
  }
}
