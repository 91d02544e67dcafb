package dev.homefree.bench.workload.loops.real;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.SpeculativeLoop;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RealLoopTest {
  static Set<String> names() {
    return RealLoop.ALL.keySet();
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyFormLeavesTheSameData(String name) {
    RealLoop real = RealLoop.ALL.get(name).get();
    SpeculativeLoop loop = SpeculativeLoop.builder().threads(2).epochSize(64).build();
    assertThat(List.of(real.runWithHandles(loop), real.runPlainBody(loop)))
        .containsOnly(real.runFor());
  }
}
