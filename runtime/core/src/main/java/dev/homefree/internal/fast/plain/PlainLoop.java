package dev.homefree.internal.fast.plain;

import dev.homefree.internal.base.loop.LoopCore;
import dev.homefree.internal.base.loop.Race;
import dev.homefree.internal.base.loop.Recruiter;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.fast.loop.FastEngine;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs plain bodies for a loop, and remembers what kept them from running in parallel. */
public final class PlainLoop {
  /** Replaying a short log takes a good part of this. */
  private static final long WORTH_NANOS = 100;

  private static final int MOST_REASONS = 64;

  /** What a run needs to itself, and is worth keeping for the next. */
  record Equipment(Race race, Dealer dealer, Recruiter recruiter) {}

  final LoopCore core;

  /** Putting the equipment back releases it to the run that takes it. Others make their own. */
  private final AtomicReference<@Nullable Equipment> idle = new AtomicReference<>();

  /** How many iterations have waited until they were homefree, by what they did. */
  private final Map<String, Long> waits = new ConcurrentHashMap<>();

  /** Why the last run had no iteration in parallel, if so. It publishes only itself. */
  private volatile @Nullable String whySequential;

  public PlainLoop(LoopCore core) {
    this.core = core;
  }

  public void run(int from, int to, IntConsumer body) {
    Equipment taken = idle.getAndSet(null);
    Equipment equipment = taken != null ? taken : newEquipment();
    PlainRun run = new PlainRun(this, equipment, body, from, to);
    String bar = bar();
    try {
      if (bar != null) {
        run.runAll();
      } else {
        run.runRacing(Math.min(core.window, 2 * core.crew.helpers()));
      }
    } finally {
      String why = bar != null ? bar : explain(run);
      if (!Objects.equals(why, whySequential)) {
        whySequential = why;
      }
      idle.set(equipment);
      core.addToTotals(run.finish());
    }
  }

  private Equipment newEquipment() {
    LoopCore.Crew crew = core.crew;
    return new Equipment(
        new Race(false, WORTH_NANOS),
        new Dealer(crew.epochSize(), crew.helpers()),
        new Recruiter(
            crew.helpers(),
            Objects.requireNonNullElse(crew.executor(), ForkJoinPool.commonPool())));
  }

  /** Returns why no helper can be used, or null. */
  private @Nullable String bar() {
    if (!(core.engine instanceof FastEngine)) {
      return "a machine sees only what is accessed through an Epoch";
    } else if (!AgentLog.isAvailable()) {
      return "a plain body needs the agent; start the JVM with -javaagent:homefree-agent.jar";
    } else if (core.crew.helpers() == 0) {
      return "the loop has one thread";
    }
    return ThreadState.current().isInSection()
        ? "the loop was inside a section, or an iteration with an Epoch"
        : null;
  }

  private static @Nullable String explain(PlainRun run) {
    if (run.counts.speculative > 0) {
      return null;
    } else if (run.counts.discarded > 0) {
      return "every iteration that was tried had to run again";
    }
    double cost = run.equipment.race().sequentialCost();
    return cost > 0 && cost < WORTH_NANOS
        ? "an iteration takes under " + WORTH_NANOS + " ns, too little to gain"
        : "the loop ended before a helper had got ahead, or it is faster without one";
  }

  void noteWait(String reason) {
    if (waits.size() < MOST_REASONS || waits.containsKey(reason)) {
      waits.merge(reason, 1L, Long::sum);
    }
  }

  public Map<String, Long> waits() {
    return Map.copyOf(waits);
  }

  public @Nullable String whySequential() {
    return whySequential;
  }
}
