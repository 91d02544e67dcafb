package dev.homefree.internal.machine.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.machine.ChunkEvent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The papers' checks on the commit protocols, with messages delivered in chosen orders. */
class ProtocolTest {
  private static Bench arbiter(ArbiterProtocol.ReadSignature readSignature) {
    return new Bench(topology -> new ArbiterProtocol(topology, 1, readSignature));
  }

  private static Bench grouping(boolean recalls) {
    return new Bench(topology -> new GroupingProtocol(topology, recalls));
  }

  /** Later requests outrank earlier ones. */
  private static Bench parallel(boolean preempts) {
    return new Bench(
        topology -> new ParallelProtocol(topology, preempts, new AtomicLong()::decrementAndGet));
  }

  static Stream<Function<Topology, CommitProtocol>> protocols() {
    return Stream.of(
        TokenProtocol::new,
        topology -> new ArbiterProtocol(topology, 1, ArbiterProtocol.ReadSignature.ON_DEMAND),
        topology -> new ArbiterProtocol(topology, 4, ArbiterProtocol.ReadSignature.WITH_REQUEST),
        topology -> new GroupingProtocol(topology, true),
        topology -> new ParallelProtocol(topology, true, new SplittableRandom(1)::nextLong));
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void inAnyOrderOfDeliveryOneOfThreeRivalsCommitsAndAllTablesDrain(
      Function<Topology, CommitProtocol> protocol) {
    Set<Integer> winners = new HashSet<>();
    for (int seed = 0; seed < 3000; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Bench bench = new Bench(protocol);
      List<Bench.Probe> rivals =
          List.of(bench.update(100, 300), bench.update(300, 500, 700), bench.update(0, 100, 500));
      Bench.Probe bystander = bench.update(101, 301);
      for (int steps = 0; !bench.inFlight.isEmpty(); steps++) {
        assertThat(steps).isLessThan(10_000);
        bench.deliver(random.nextInt(bench.inFlight.size()));
      }

      assertThat(rivals)
          .as("seed %d", seed)
          .allMatch(Commit::isSettled)
          .filteredOn(Commit::isGranted)
          .hasSize(1);
      assertThat(bystander.isGranted() && bench.protocol.isIdle()).as("seed %d", seed).isTrue();
      rivals.stream().filter(Commit::isGranted).forEach(winner -> winners.add(winner.core));
    }
    assertThat(winners).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({"WITH_REQUEST, false", "ON_DEMAND, false", "NEVER, true"})
  void theReadTestStopsAReaderOfHalfACommit(
      ArbiterProtocol.ReadSignature readSignature, boolean overtakes) {
    Bench bench = arbiter(readSignature);
    Bench.Probe writer = bench.request(List.of(), List.of(100, 200));
    bench.deliverUntil(writer::isGranted);
    bench.holdBack(1);
    bench.drain();
    assertThat(writer.publishedAt).containsExactly(2);

    Bench.Probe reader = bench.request(List.of(200), List.of(300));
    bench.deliverUntil(() -> reader.isSettled() || bench.total(ChunkEvent.DENIAL) == 3);

    assertThat(reader.isGranted()).isEqualTo(overtakes);
    assertThat(bench.protocol.blocks(200, 2)).isTrue();
  }

  @Test
  void anArbiterHasDisjointCommitsInFlightTogetherAndFetchesROnlyThen() {
    Bench bench = arbiter(ArbiterProtocol.ReadSignature.ON_DEMAND);
    Bench.Probe first = bench.update(100);
    bench.deliverUntil(first::isGranted);
    bench.holdBack(1);
    assertThat(bench.total(ChunkEvent.READ_SIGNATURE)).isZero();

    Bench.Probe second = bench.update(200);
    bench.deliverUntil(second::isGranted);

    assertThat(first.isSettled() || second.isSettled()).isFalse();
    assertThat(bench.total(ChunkEvent.READ_SIGNATURE)).isEqualTo(1);
  }

  @Test
  void disjointGroupsShareAModuleAndOthersHearNothing() {
    Bench bench = grouping(true);
    Bench.Probe first = bench.update(100, 200);
    Bench.Probe second = bench.update(201, 300);

    bench.deliverUntil(() -> first.isGranted() && second.isGranted());
    assertThat(bench.protocol.blocks(200, 2) && bench.protocol.blocks(201, 2)).isTrue();
    bench.drain();

    assertThat(bench.total(ChunkEvent.DENIAL)).isZero();
    assertThat(
            IntStream.range(0, 8).filter(module -> bench.topology.modules.get(module).received > 0))
        .containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 1"})
  void aRecallFailsALoserWhoseRequestCameLate(boolean recalls, int deadGroups) {
    Bench bench = grouping(recalls);
    Bench.Probe loser = bench.update(100);
    List<Bench.Message> late = bench.holdBack(1);
    bench.update(100);
    bench.drain();

    bench.inFlight.addAll(late);
    bench.drain();

    assertThat(loser.isSquashed() && bench.protocol.isIdle()).isTrue();
    assertThat(bench.total(ChunkEvent.DEAD_GROUP)).isEqualTo(deadGroups);
  }

  @Test
  void aWideChunkThatNarrowOnesStarveGetsAReservation() {
    Bench bench = grouping(true);
    List<Bench.Probe> narrow = new ArrayList<>(List.of(bench.request(List.of(400), List.of(401))));
    Bench.Probe wide = bench.request(List.of(), List.of(100, 200, 300, 400));

    // There is always a reader of 400 on its way to module 4, or held there.
    for (int steps = 0; !wide.isGranted(); steps++) {
      assertThat(steps).isLessThan(10_000);
      if (narrow.stream().filter(commit -> !commit.isSettled()).count() < 3) {
        narrow.add(bench.request(List.of(400), List.of(401 + narrow.size() % 90)));
      }
      bench.deliver(0);
    }

    assertThat(bench.total(ChunkEvent.RESERVATION)).isGreaterThanOrEqualTo(4);
    assertThat(narrow)
        .filteredOn(Commit::isGranted)
        .hasSizeGreaterThanOrEqualTo(GroupingProtocol.MAX_FAILURES);
  }

  /**
   * Each of two rivals is ready at one module and held at the other. The second outranks the first.
   */
  private static List<Bench.Probe> crossed(Bench bench) {
    Bench.Probe low = bench.update(100, 200);
    List<Bench.Message> late = bench.holdBack(2);
    bench.drain();
    Bench.Probe high = bench.update(100, 200);
    bench.inFlight.addAll(late);
    return List.of(low, high);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oppositeArrivalsResolveByRankAndDeadlockWithoutPreemption(boolean preempts) {
    Bench bench = parallel(preempts);
    List<Bench.Probe> rivals = crossed(bench);

    bench.drain();

    assertThat(rivals.get(0).isSquashed()).isEqualTo(preempts);
    assertThat(rivals.get(1).isGranted()).isEqualTo(preempts);
    assertThat(bench.protocol.isIdle()).isEqualTo(preempts);
  }

  @Test
  void cancellingAPreemptorFreesItsVictim() {
    Bench bench = parallel(true);
    List<Bench.Probe> rivals = crossed(bench);
    bench.deliverUntil(() -> bench.total(ChunkEvent.PREEMPTION) == 1);

    assertThat(rivals.get(1).squash()).isTrue();
    bench.protocol.cancel(rivals.get(1));
    bench.drain();

    assertThat(rivals.get(0).isGranted() && bench.protocol.isIdle()).isTrue();
  }

  @Test
  void aChunkWithAllItsAcknowledgementsRefusesPreemption() {
    Bench bench = parallel(true);
    Bench.Probe low = bench.update(100);
    Bench.Probe high = bench.update(100);

    bench.drain();

    assertThat(low.isGranted() && high.isSquashed()).isTrue();
    assertThat(bench.total(ChunkEvent.DENIAL)).isEqualTo(1);
    assertThat(bench.total(ChunkEvent.PREEMPTION)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void groupingTakesTwoDelaysInParallelAndOneMorePerModuleInSeries(int modules) {
    Integer[] keys =
        IntStream.range(0, modules).mapToObj(module -> 100 * module).toArray(Integer[]::new);
    Bench parallel = parallel(true);
    Bench serial = grouping(true);
    Bench.Probe together = parallel.update(keys);
    Bench.Probe inTurn = serial.update(keys);

    parallel.drain();
    serial.drain();

    assertThat(together.hopsToGrant).isEqualTo(2);
    assertThat(inTurn.hopsToGrant).isEqualTo(modules + 2);
  }
}
