package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.homefree.SpeculativeLoop;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.testing.Signal;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** Random loops must leave exactly what the sequential interpreter does. */
class RandomProgramsTest {
  @Provide
  Arbitrary<Program> programs() {
    Arbitrary<Program.Instruction> instruction =
        Combinators.combine(
                Arbitraries.of(Program.Op.class),
                Arbitraries.of(1, 1, 2, 5, 20),
                Arbitraries.integers())
            .as(Program.Instruction::new);
    return Combinators.combine(
            instruction.list().ofMinSize(1).ofMaxSize(10),
            Arbitraries.integers().between(30, 120),
            Arbitraries.of(2, 16, 200, 3000),
            Arbitraries.longs())
        .as(Program::new);
  }

  /** The first iteration waits for a later epoch to begin, so no run is merely sequential. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static void assertSequential(Program program, SpeculativeLoop loop) {
    Signal overlapped = new Signal();
    IntConsumer pause =
        index -> {
          if (index == 0) {
            overlapped.await();
          } else {
            overlapped.give();
            Thread.yield();
          }
        };
    Program.Outcome outcome =
        assertTimeoutPreemptively(
            Duration.ofSeconds(40), () -> SpeculativeRun.run(program, loop, pause));
    assertThat(outcome).isEqualTo(Interpreter.run(program));
  }

  @Property(tries = 250, seed = "1", shrinking = ShrinkingMode.OFF)
  void onTheFastEngine(
      @ForAll("programs") Program program,
      @ForAll @IntRange(min = 2, max = 4) int threads,
      @ForAll @IntRange(min = 0, max = 6) int epochSize,
      @ForAll @IntRange(min = 2, max = 9) int window) {
    SpeculativeLoop.Builder builder =
        SpeculativeLoop.builder().threads(threads).window(window).executor(Engine.THREADS);
    assertSequential(program, (epochSize == 0 ? builder : builder.epochSize(epochSize)).build());
  }

  @Property(tries = 250, seed = "2", shrinking = ShrinkingMode.OFF)
  void onAMachine(
      @ForAll("programs") Program program,
      @ForAll @IntRange(min = 2, max = 4) int threads,
      @ForAll @IntRange(min = 1, max = 6) int epochSize,
      @ForAll @IntRange(min = 1, max = 8) int ways,
      @ForAll boolean unbounded,
      @ForAll boolean multipleWriters,
      @ForAll boolean suspends,
      @ForAll @IntRange(min = 1, max = 8) int ownershipLines) {
    Profile profile = Profile.builder("small").sets(2).ways(ways).unbounded(unbounded).build();
    assertSequential(
        program,
        Machine.builder()
            .profile(profile)
            .build()
            .loopBuilder()
            .threads(threads)
            .epochSize(epochSize)
            .multipleWriters(multipleWriters)
            .suspendOnOverflow(suspends)
            .ownershipBufferLines(ownershipLines)
            .build());
  }

  private static <T> T any(SplittableRandom random, T[] values) {
    return values[random.nextInt(values.length)];
  }

  /** Draws one of the legal combinations of mechanisms. */
  private static LoopBuilder anyCombination(Machine machine, SplittableRandom random) {
    LoopBuilder.Detector detector = any(random, LoopBuilder.Detector.values());
    int threads = 2 + 2 * random.nextInt(2);
    LoopBuilder builder =
        machine
            .loopBuilder()
            .detector(detector)
            .threads(threads)
            .epochSize(1 + random.nextInt(6))
            .window(2 + random.nextInt(8))
            .victimCacheLines(random.nextInt(3));
    if (detector != LoopBuilder.Detector.SIGNATURES) {
      builder.subThreads(1 + random.nextInt(4));
    }
    if (detector == LoopBuilder.Detector.COHERENCE) {
      return builder
          .multipleWriters(random.nextBoolean())
          .silentStores(random.nextBoolean())
          .valuePrediction(random.nextBoolean())
          .dynamicSynchronization(random.nextBoolean())
          .resetEpochs(random.nextInt(8));
    }
    builder
        .separation(any(random, LoopBuilder.Separation.values()))
        .merge(any(random, LoopBuilder.Merge.values()))
        .overflowArea(random.nextBoolean());
    return detector == LoopBuilder.Detector.SIGNATURES
        ? builder.partialOverlap(random.nextBoolean())
        : builder
            .trackWords(random.nextBoolean())
            .tableEntries(1 << random.nextInt(10))
            .nodes(1 + random.nextInt(2))
            .accessPatterns(random.nextBoolean());
  }

  @Property(tries = 400, seed = "3", shrinking = ShrinkingMode.OFF)
  void underAnyLegalCombinationOnRealThreads(
      @ForAll("programs") Program program, @ForAll long seed) {
    Machine machine =
        Machine.builder().profile(Profile.builder("small").sets(4).ways(4).build()).build();
    assertSequential(program, anyCombination(machine, new SplittableRandom(seed)).build());
  }

  @Property(tries = 150, seed = "4", shrinking = ShrinkingMode.OFF)
  void underAnyLegalCombinationOnTheSimulatedClock(
      @ForAll("programs") Program program, @ForAll long seed) {
    Machine machine =
        Machine.builder()
            .profile(Profile.builder("small").sets(4).ways(4).build())
            .simulatedClock(true)
            .build();
    SplittableRandom random = new SplittableRandom(seed);
    SpeculativeLoop loop = anyCombination(machine, random).build();
    IntConsumer pause = index -> machine.cpu().compute(random.nextInt(2000));

    assertTimeoutPreemptively(
        Duration.ofSeconds(40),
        () ->
            machine.simulate(
                1,
                thread ->
                    assertThat(SpeculativeRun.run(program, loop, pause))
                        .isEqualTo(Interpreter.run(program))));
  }
}
