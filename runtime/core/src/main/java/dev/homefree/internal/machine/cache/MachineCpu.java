package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.machine.Atomics;
import dev.homefree.machine.Cpu;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The exported face of a {@link Processor}. */
public final class MachineCpu extends Instructions implements Cpu {
  private final Processor processor;
  private final MachineTx tx;
  private final ElisionPrefixes prefixes;
  private final Waiting waiting;

  MachineCpu(Processor processor, ThreadState state) {
    this.processor = processor;
    this.tx = MachineTx.of(processor, state);
    this.prefixes = new ElisionPrefixes(this, processor, tx);
    this.waiting = new Waiting(processor);
    processor.cpu = this;
    tx.open();
  }

  public Processor processor() {
    return processor;
  }

  public ElisionPrefixes prefixes() {
    return prefixes;
  }

  public Waiting waiting() {
    return waiting;
  }

  @Override
  public Tx tx() {
    return tx;
  }

  @Override
  public Atomics acquiring() {
    return prefixes.acquiring;
  }

  @Override
  public Atomics releasing() {
    return prefixes.releasing;
  }

  @Override
  public void spinUntil(TxLong cell, long value) {
    if (cell.get(tx) != value) {
      waiting.await(tx, cell, value);
    }
  }

  @Override
  public void spinUntil(BooleanSupplier condition) {
    tx.checkUsable();
    waiting.await(condition);
  }

  @Override
  public void compute(long cycles) {
    tx.checkUsable();
    if (cycles < 0) {
      throw new IllegalArgumentException("cycles must not be negative: " + cycles);
    }
    Stopwatch stopwatch = processor.instruments.stopwatch;
    if (stopwatch != null) {
      stopwatch.compute(cycles);
    }
  }

  /**
   * Waits on another of the thread's processors, and throws if this one's transaction aborts
   * meanwhile.
   */
  public void awaitThrough(MachineCpu observer, BooleanSupplier condition) {
    Stopwatch stopwatch = processor.instruments.stopwatch;
    observer.spinUntil(
        () -> {
          if (stopwatch != null) {
            stopwatch.strand.watch(Timing.mailboxOf(stopwatch.strand.core));
          }
          processor.poll();
          return condition.getAsBoolean();
        });
  }

  /** Tells the timeline that a lock has been taken for real, or is about to be released. */
  public void noteHolding(boolean taken) {
    Stopwatch stopwatch = processor.instruments.stopwatch;
    if (stopwatch != null) {
      stopwatch.strand.lane.holding(taken);
      stopwatch.log(taken ? "has the lock" : "releases the lock");
    }
  }

  @Override
  public void injectAbort(AbortCause cause, int access) {
    tx.checkUsable();
    if (access < 1) {
      throw new IllegalArgumentException("access counts from 1: " + access);
    }
    processor.instruments.inject(requireNonNull(cause, "cause"), access);
  }

  @Override
  <T extends @Nullable Object> T update(Operand<T> word, UnaryOperator<T> next) {
    if (tx.isSpeculative()) {
      T old = word.get(tx);
      word.set(tx, next.apply(old));
      return old;
    }
    AtomicReference<T> old = new AtomicReference<>();
    processor.instruments.announceAtomic(word.cell());
    processor.memory.storeInPlace(
        word.cell().address(),
        () -> {
          old.setPlain(word.get(Tx.plain()));
          word.set(Tx.plain(), next.apply(old.getPlain()));
        });
    if (processor.instruments.isLogging()) {
      String change =
          Instruments.describe(old.getPlain())
              + " to "
              + Instruments.describe(word.get(Tx.plain()));
      processor.instruments.log("updates", change);
    }
    return old.getPlain();
  }
}
