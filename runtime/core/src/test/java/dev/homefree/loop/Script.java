package dev.homefree.loop;

import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A forced interleaving. Iteration 0 holds the token until each of the others has ended its first
 * attempt, so all of those are speculative.
 */
final class Script {
  private final List<Consumer<Epoch>> later;
  private final AtomicIntegerArray runs;
  private final List<Signal> ended;
  private Consumer<Epoch> head = epoch -> {};

  private Script(List<Consumer<Epoch>> later) {
    this.later = later;
    this.runs = new AtomicIntegerArray(later.size());
    this.ended = Stream.generate(Signal::new).limit(later.size()).toList();
  }

  /** Takes iterations 1, 2 and so on. */
  @SafeVarargs
  static Script of(Consumer<Epoch>... later) {
    List<Consumer<Epoch>> steps = new ArrayList<>();
    for (Consumer<Epoch> step : later) {
      steps.add(step);
    }
    return new Script(steps);
  }

  /** Sets what iteration 0 does after its wait. */
  Script thenHead(Consumer<Epoch> action) {
    head = action;
    return this;
  }

  int runOn(SpeculativeLoop loop) {
    return loop.forRange(
        0,
        later.size() + 1,
        (epoch, index) -> {
          if (index == 0) {
            ended.forEach(Signal::await);
            head.accept(epoch);
            return;
          }
          runs.incrementAndGet(index - 1);
          try {
            later.get(index - 1).accept(epoch);
          } finally {
            ended.get(index - 1).give();
          }
        });
  }

  /** Returns how often iterations 1, 2 and so on ran. */
  int[] runs() {
    return IntStream.range(0, later.size()).map(runs::get).toArray();
  }
}
