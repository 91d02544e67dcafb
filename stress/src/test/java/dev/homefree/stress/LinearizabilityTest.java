package dev.homefree.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.Statistics;
import dev.homefree.Tx;
import dev.homefree.bench.workload.micro.collections.IntSet;
import dev.homefree.bench.workload.micro.collections.TxHashTable;
import dev.homefree.bench.workload.micro.collections.TxTree;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Lincheck compares the tree and the hash table, under each engine, with a sequential set. */
@Timeout(120)
class LinearizabilityTest {
  /** Lincheck makes its own instances, with no arguments. Set before each check. */
  private static volatile Supplier<IntSet<Tx>> sets;

  private static volatile Function<Function<Tx, Boolean>, Boolean> sections;

  @Param(name = "key", gen = IntGen.class, conf = "1:6")
  public static final class Concurrent {
    private final IntSet<Tx> set = sets.get();

    @Operation
    public boolean add(@Param(name = "key") int key) {
      return sections.apply(tx -> set.add(tx, key));
    }

    @Operation
    public boolean remove(@Param(name = "key") int key) {
      return sections.apply(tx -> set.remove(tx, key));
    }

    @Operation
    public boolean contains(@Param(name = "key") int key) {
      return sections.apply(tx -> set.contains(tx, key));
    }
  }

  public static final class Sequential {
    private final Set<Integer> set = new HashSet<>();

    public boolean add(int key) {
      return set.add(key);
    }

    public boolean remove(int key) {
      return set.remove(key);
    }

    public boolean contains(int key) {
      return set.contains(key);
    }
  }

  static Stream<Arguments> structuresAndLocks() {
    return Stream.of("tree", "hash table")
        .flatMap(
            structure ->
                Subject.ALL.stream()
                    .map(subject -> Arguments.of(structure, subject.name(), subject.lock())));
  }

  private static void check(int scenarios) {
    new StressOptions()
        .iterations(scenarios)
        .invocationsPerIteration(300)
        .threads(2)
        .actorsPerThread(5)
        .minimizeFailedScenario(false)
        .sequentialSpecification(Sequential.class)
        .check(Concurrent.class);
  }

  @ParameterizedTest(name = "{0} under {1}")
  @MethodSource("structuresAndLocks")
  void isLinearizable(String structure, String name, ElidedLock lock) {
    sets = structure.equals("tree") ? TxTree::new : () -> new TxHashTable(2);
    sections = lock::call;
    Statistics before = lock.statistics();

    check(8);

    assertThat(lock.statistics().minus(before).speculative()).isPositive();
  }

  @Test
  void aHashTableWithNoLockIsCaught() {
    sets = () -> new TxHashTable(1);
    sections = body -> body.apply(Tx.plain());

    assertThatThrownBy(() -> check(2000)).isInstanceOf(LincheckAssertionError.class);
  }
}
