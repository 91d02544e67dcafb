package dev.homefree.internal.base.signature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignatureTest {
  private static final FieldSignature.Shape TWO_FIELDS =
      new FieldSignature.Shape(List.of(10, 10), List.of(0, 1, 2, 3, 4, 5, 6, 9, 11, 7, 8, 10));

  static Stream<Signature> signatures() {
    return Stream.of(
        new BloomSignature(64),
        new BloomSignature(1 << 14),
        new ExactSignature(),
        new FieldSignature(TWO_FIELDS));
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

  private static FieldSignature fields(IntStream keys) {
    FieldSignature signature = new FieldSignature(TWO_FIELDS);
    keys.forEach(signature::add);
    return signature;
  }

  @Test
  void decodingGivesExactlyTheSetsTouched() {
    int[] lines = new SplittableRandom(1).ints(20, 0, 1 << 20).toArray();

    assertThat(fields(IntStream.of(lines)).sets(64, 0).stream())
        .containsExactlyElementsOf(
            IntStream.of(lines).map(line -> line % 64).distinct().sorted().boxed().toList());
  }

  @Test
  void disjointSetsOfThirtyAndTenIntersectAsOftenAsTheoryHasIt() {
    SplittableRandom random = new SplittableRandom(1);

    long meetings =
        IntStream.range(0, 5000)
            .filter(
                trial ->
                    fields(random.ints(30, 0, 1 << 26))
                        .mayIntersect(fields(random.ints(10, 0, 1 << 26))))
            .count();

    assertThat(meetings / 5000.0).isBetween(0.054, 0.074);
  }

  @Test
  void aUnionHasTheKeysOfBothAndBadShapesAreRefused() {
    FieldSignature low = fields(IntStream.range(0, 10));

    low.addAll(fields(IntStream.range(5000, 5010)));

    assertThat(IntStream.of(0, 9, 5000, 5009)).allMatch(low::mayContain);
    assertThatThrownBy(() -> new FieldSignature.Shape(List.of(10), List.of(0, 0)))
        .hasMessageContaining("permutation");
    assertThatThrownBy(() -> new FieldSignature.Shape(List.of(17), List.of()))
        .hasMessageContaining("fields");
  }
}
