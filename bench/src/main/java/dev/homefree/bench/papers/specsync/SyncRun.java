package dev.homefree.bench.papers.specsync;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.workload.Digest;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import dev.homefree.machine.SpeculativeBarrier;
import dev.homefree.machine.SpeculativeFlag;
import dev.homefree.machine.SpeculativeLock;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sixteen threads whose phases are of uneven length, and separated by one kind of synchronization.
 * At some point in each phase a thread reads what its neighbour wrote at the end of the last, and
 * so can be squashed for running ahead.
 */
record SyncRun(Kind kind, boolean speculative) implements Experiment<SyncRun.Times> {
  /**
   * The spreads are fitted to the share of time that the paper's programs lose without speculation.
   */
  enum Kind {
    /** A section updates two of some shared lines. */
    LOCK(0.5),
    /** Each thread waits for its neighbour's last phase, round a ring. */
    FLAG(0.4),
    BARRIER(0.25);

    /** By how much of its mean a phase's length varies, either way. */
    final double spread;

    Kind(double spread) {
      this.spread = spread;
    }
  }

  /**
   * @param lost a core's mean cycles in synchronization, in squashed work, or idle at the end
   */
  record Times(long cycles, double lost) {}

  private static final int PHASE_CYCLES = 20_000;
  private static final int SECTION_CYCLES = 700;
  private static final int SHARED_LINES = 64;
  private static final int LINE_WORDS = 8;

  @Override
  public Times run(Lab lab) {
    return new Team(lab).run();
  }

  /** Simulated threads take turns, so plain fields serve. */
  private final class Team {
    private final long seed;
    private final int threads;
    private final int phases;
    private final Machine machine;
    private final TxLongArray results;
    private final TxLongArray counts = new TxLongArray("counts", SHARED_LINES * LINE_WORDS);
    private final ElidedLock standardLock;
    private final SpeculativeLock speculativeLock;
    private final SpeculativeBarrier barrier;
    private final List<SpeculativeFlag> flags;
    private long keptCycles;

    Team(Lab lab) {
      seed = lab.seed();
      threads = lab.scale().pick(16, 4);
      phases = lab.length(60, 3);
      machine =
          new MachineSetup(threads, seed, false, Clock.SIMULATED)
              .newMachine(new Hardware("speculative-sync"));
      results = new TxLongArray("results", threads * phases * LINE_WORDS);
      standardLock = machine.newLock(Scheme.STANDARD, BaseLock.ttas());
      speculativeLock = machine.newSpeculativeLock(BaseLock.ttas());
      barrier = machine.newSpeculativeBarrier(threads);
      flags = Stream.generate(machine::newSpeculativeFlag).limit((long) threads * phases).toList();
    }

    Times run() {
      long cycles =
          machine.simulate(
              threads,
              thread -> IntStream.range(0, phases).forEach(phase -> runPhase(thread, phase)));
      verify();
      return new Times(cycles, cycles - (double) keptCycles / threads);
    }

    private void runPhase(int thread, int phase) {
      long[] lastAttempts = new long[2];
      Consumer<Tx> section = timed(tx -> update(tx, thread, phase), lastAttempts, 0);
      Consumer<Tx> work = timed(tx -> work(tx, thread, phase), lastAttempts, 1);
      Consumer<Tx> ahead = speculative ? work : tx -> {};
      if (kind == Kind.LOCK && speculative) {
        speculativeLock.run(section, ahead);
      } else if (kind == Kind.LOCK) {
        standardLock.run(section);
      } else if (kind == Kind.BARRIER || phase == 0) {
        barrier.arrive(ahead);
      } else {
        flags.get(slot(neighbourOf(thread), phase - 1)).await(1, ahead);
      }
      if (!speculative) {
        work.accept(machine.tx());
      }
      if (kind == Kind.FLAG) {
        flags.get(slot(thread, phase)).set(machine.tx(), 1);
      }
      keptCycles += lastAttempts[0] + lastAttempts[1];
    }

    private Consumer<Tx> timed(Consumer<Tx> body, long[] lastAttempts, int index) {
      return tx -> {
        long start = machine.cycles();
        body.accept(tx);
        lastAttempts[index] = machine.cycles() - start;
      };
    }

    private void update(Tx tx, int thread, int phase) {
      SplittableRandom random = randomFor(thread, phase).split();
      for (int line = 0; line < 2; line++) {
        int word = random.nextInt(SHARED_LINES) * LINE_WORDS;
        counts.set(tx, word, counts.get(tx, word) + 1);
        machine.cpu().compute(SECTION_CYCLES / 2);
      }
    }

    /**
     * Each result counts the phases that led to it, so a stale one shows. A lock orders no phases.
     */
    private void work(Tx tx, int thread, int phase) {
      SplittableRandom random = randomFor(thread, phase);
      long length = Math.round(PHASE_CYCLES * (1 + kind.spread * random.nextDouble(-1, 1)));
      long beforeInput = random.nextLong(length);
      machine.cpu().compute(beforeInput);
      long input =
          phase == 0
              ? 0
              : results.get(
                  tx,
                  slot(kind == Kind.LOCK ? thread : neighbourOf(thread), phase - 1) * LINE_WORDS);
      machine.cpu().compute(length - beforeInput);
      results.set(tx, slot(thread, phase) * LINE_WORDS, input + 1);
    }

    private SplittableRandom randomFor(int thread, int phase) {
      return Digest.randomFor(Digest.add(1, seed), slot(thread, phase));
    }

    private int neighbourOf(int thread) {
      return (thread + 1) % threads;
    }

    private int slot(int thread, int phase) {
      return phase * threads + thread;
    }

    private void verify() {
      long updates =
          IntStream.range(0, counts.length()).mapToLong(word -> counts.get(Tx.plain(), word)).sum();
      if (updates != (kind == Kind.LOCK ? 2L * threads * phases : 0)
          || IntStream.range(0, threads)
              .anyMatch(
                  thread ->
                      results.get(Tx.plain(), slot(thread, phases - 1) * LINE_WORDS) != phases)) {
        throw new VerificationException(
            SyncRun.this + " failed verification: an update is missing");
      }
    }
  }
}
