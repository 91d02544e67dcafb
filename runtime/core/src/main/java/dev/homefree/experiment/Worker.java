package dev.homefree.experiment;

import dev.homefree.Tx;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One thread of a run. It is not for you to implement: later releases may add to it. */
public interface Worker {
  /** Returns its number, from zero. */
  int index();

  /**
   * Returns its own generator, which follows from the seed. Draw outside sections, since they may
   * run again.
   */
  SplittableRandom random();

  /** Runs a critical section. */
  void run(Consumer<? super Tx> section);

  /** Runs a critical section, and returns its result. */
  <T extends @Nullable Object> T call(Function<? super Tx, T> section);

  /** Charges so many cycles of computation, on a simulated clock. */
  void compute(long cycles);
}
