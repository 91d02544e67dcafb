package dev.homefree.internal.signature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignatureTest {
  static Stream<Signature> signatures() {
    return Stream.of(new BloomSignature(64), new BloomSignature(1 << 14), new ExactSignature());
  }

  private static BloomSignature of(IntStream keys) {
    BloomSignature signature = new BloomSignature(1 << 14);
    keys.forEach(signature::add);
    return signature;
  }

  @ParameterizedTest
  @MethodSource("signatures")
  void neverDeniesAKeyUntilCleared(Signature signature) {
    int[] keys = new SplittableRandom(1).ints(1000).toArray();
    IntStream.of(keys).forEach(signature::add);
    assertThat(IntStream.of(keys)).allMatch(signature::mayContain);

    signature.clear();
    assertThat(signature.isEmpty()).isTrue();
    assertThat(IntStream.of(keys)).noneMatch(signature::mayContain);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 64, 4096})
  void aliasesRarelyWhateverTheStride(int stride) {
    BloomSignature signature = of(IntStream.range(0, 256).map(i -> i * stride));

    assertThat(IntStream.range(256, 10_256).filter(i -> signature.mayContain(i * stride)).count())
        .isLessThan(200);
  }

  @Test
  void unionAndIntersectionFollowTheKeys() {
    BloomSignature low = of(IntStream.range(0, 10));
    BloomSignature high = of(IntStream.range(10, 20));
    assertThat(low.mayIntersect(high)).isFalse();
    assertThat(low.mayIntersect(of(IntStream.of(9)))).isTrue();

    low.addAll(high);
    assertThat(IntStream.range(0, 20)).allMatch(low::mayContain);
    assertThatThrownBy(() -> low.addAll(new BloomSignature(64)))
        .hasMessageContaining("different sizes");
  }
}
