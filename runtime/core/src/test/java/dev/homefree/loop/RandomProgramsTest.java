package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.homefree.SpeculativeLoop;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.testing.Signal;
import java.time.Duration;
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

  @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
  void onTheFastEngine(
      @ForAll("programs") Program program,
      @ForAll @IntRange(min = 2, max = 4) int threads,
      @ForAll @IntRange(min = 0, max = 6) int epochSize,
      @ForAll @IntRange(min = 2, max = 9) int window) {
    SpeculativeLoop.Builder builder =
        SpeculativeLoop.builder().threads(threads).window(window).executor(Engine.THREADS);
    assertSequential(program, (epochSize == 0 ? builder : builder.epochSize(epochSize)).build());
  }

  @Property(tries = 400, seed = "2", shrinking = ShrinkingMode.OFF)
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
}
