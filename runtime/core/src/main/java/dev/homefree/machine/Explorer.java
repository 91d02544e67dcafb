package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.machine.clock.Deviation;
import dev.homefree.internal.machine.clock.ExploredSchedule;
import dev.homefree.internal.machine.clock.PrioritySchedule;
import dev.homefree.internal.machine.clock.ScriptedSchedule;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a scenario under many schedules, and reports the first that fails. Immutable.
 *
 * <pre>{@code
 * Explorer.exhaustive(2).aborts(1).explore(machine -> {
 *   var lock = machine.newLock(Scheme.HLE, BaseLock.ticket());
 *   var counter = new TxLong("counter", 0);
 *   machine.simulate(3, thread -> lock.run(tx -> counter.set(tx, counter.get(tx) + 1)));
 *   assertEquals(3, counter.get(Tx.plain()));
 * });
 * }</pre>
 *
 * <p>Each run gets a new machine. Threads switch only at that machine's accesses, commits and
 * waits, and memory is sequentially consistent. The scenario must make its own data, and do the
 * same whenever it is scheduled the same.
 */
public final class Explorer {
  private static final int MAX_ABORTS = 1000;
  private static final int EXHAUSTIVE = 0;

  private record Plan(
      int schedules,
      int preemptions,
      int aborts,
      long seed,
      int maxSteps,
      Profile profile,
      @Nullable ChunkPolicy chunks) {}

  private final Plan plan;

  private Explorer(Plan plan) {
    this.plan = plan;
  }

  /**
   * Returns an explorer of so many schedules with random priorities, a few of which change midway.
   */
  public static Explorer random(int schedules) {
    return of(Settings.inRange("schedules", schedules, 1, Integer.MAX_VALUE), 0);
  }

  /** Returns an explorer of every schedule that stops a runnable thread at most so many times. */
  public static Explorer exhaustive(int preemptions) {
    return of(EXHAUSTIVE, Settings.inRange("preemptions", preemptions, 0, Integer.MAX_VALUE));
  }

  private static Explorer of(int schedules, int preemptions) {
    return new Explorer(new Plan(schedules, preemptions, 0, 0, 20_000, Profile.ideal(), null));
  }

  /** Lets each schedule inject up to so many spurious aborts; none by default. */
  public Explorer aborts(int value) {
    return with(
        Settings.inRange("aborts", value, 0, MAX_ABORTS),
        plan.seed(),
        plan.maxSteps(),
        plan.profile());
  }

  /** Seeds the random schedules; zero by default. */
  public Explorer seed(long value) {
    return with(plan.aborts(), value, plan.maxSteps(), plan.profile());
  }

  /** Sets how many steps make a livelock; 20,000 by default. */
  public Explorer maxSteps(int value) {
    return with(
        plan.aborts(),
        plan.seed(),
        Settings.inRange("maxSteps", value, 1, 1 << 29),
        plan.profile());
  }

  /** Sets the hardware; {@link Profile#ideal} by default. */
  public Explorer profile(Profile value) {
    return with(plan.aborts(), plan.seed(), plan.maxSteps(), requireNonNull(value, "profile"));
  }

  /**
   * Gives each machine {@linkplain Machine#chunks chunks}. Threads then switch between their
   * messages too.
   */
  public Explorer chunks(ChunkPolicy value) {
    return new Explorer(
        new Plan(
            plan.schedules(),
            plan.preemptions(),
            plan.aborts(),
            plan.seed(),
            plan.maxSteps(),
            plan.profile(),
            requireNonNull(value, "chunks")));
  }

  private Explorer with(int aborts, long seed, int maxSteps, Profile profile) {
    return new Explorer(
        new Plan(
            plan.schedules(), plan.preemptions(), aborts, seed, maxSteps, profile, plan.chunks()));
  }

  /**
   * Runs the scenario, which must call {@link Machine#simulate}, under each schedule.
   *
   * @return how many schedules there were
   * @throws ScheduleFailure for the first that fails
   */
  public long explore(Consumer<? super Machine> scenario) {
    requireNonNull(scenario, "scenario");
    return plan.schedules() == EXHAUSTIVE
        ? exploreFrom(List.of(), plan.preemptions(), plan.aborts(), scenario)
        : exploreRandomly(scenario);
  }

  /**
   * Runs the scenario once, under the schedule that a failure named. If the scenario has changed
   * since, as much of the schedule is followed as still applies.
   *
   * @throws ScheduleFailure if it fails
   */
  public void replay(String seed, Consumer<? super Machine> scenario) {
    requireNonNull(scenario, "scenario");
    run(new ScriptedSchedule(Deviation.parse(seed), plan.maxSteps()), scenario);
  }

  private long exploreRandomly(Consumer<? super Machine> scenario) {
    SplittableRandom random = new SplittableRandom(plan.seed());
    long points = 0;
    for (int done = 0; done < plan.schedules(); done++) {
      int expected = (int) Math.max(1, points / Math.max(1, done));
      ExploredSchedule schedule =
          new PrioritySchedule(random.split(), expected, plan.aborts(), plan.maxSteps());
      run(schedule, scenario);
      points += schedule.points();
    }
    return plan.schedules();
  }

  /** Runs the script, and then each longer one that the budgets allow. No schedule comes twice. */
  private long exploreFrom(
      List<Deviation> script, int preemptions, int aborts, Consumer<? super Machine> scenario) {
    ScriptedSchedule schedule = new ScriptedSchedule(script, plan.maxSteps());
    run(schedule, scenario);
    if (!schedule.wasFollowed()) {
      throw new IllegalStateException(
          "the scenario did not repeat itself under one schedule; it must keep nothing from run to run");
    }
    long schedules = 1;
    for (ScriptedSchedule.Alternative next : schedule.alternatives()) {
      int preemptionsLeft = preemptions - (next.preempts() ? 1 : 0);
      int abortsLeft = aborts - (next.aborts() ? 1 : 0);
      if (preemptionsLeft >= 0 && abortsLeft >= 0) {
        List<Deviation> longer =
            Stream.concat(script.stream(), Stream.of(next.deviation())).toList();
        schedules += exploreFrom(longer, preemptionsLeft, abortsLeft, scenario);
      }
    }
    return schedules;
  }

  private void run(ExploredSchedule schedule, Consumer<? super Machine> scenario) {
    Machine.Builder builder = Machine.builder().profile(plan.profile()).traceConflicts(true);
    ChunkPolicy chunks = plan.chunks();
    Machine machine = (chunks == null ? builder : builder.chunks(chunks)).buildOn(schedule);
    try {
      scenario.accept(machine);
    } catch (Exception | AssertionError failure) {
      if (failure instanceof CancellationException cancelled
          && Thread.currentThread().isInterrupted()) {
        throw cancelled;
      }
      throw new ScheduleFailure(failure, schedule.seed(), schedule.trace());
    }
    if (schedule.points() == 0) {
      throw new IllegalStateException("the scenario never called Machine.simulate");
    }
  }
}
