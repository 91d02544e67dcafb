package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.Epoch;
import dev.homefree.TxRefArray;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A loop whose iterations are series of steps, as a loop of the steps. The state passes from one to
 * the next through tracked memory, so it is checkpointed and rewound with everything else.
 */
public final class Steps<S extends @Nullable Object> implements Body {
  /** Lines enough that the iterations in flight seldom share one. Sharing costs only time. */
  private static final int PLACES = 256;

  private static final int WORDS_PER_LINE = 8;

  private final IntFunction<? extends S> initial;
  private final List<BiFunction<? super Epoch, ? super S, ? extends S>> steps;
  private final TxRefArray<@Nullable Object> states =
      new TxRefArray<@Nullable Object>("the steps' state", PLACES * WORDS_PER_LINE);

  public Steps(
      IntFunction<? extends S> initial,
      List<? extends BiFunction<? super Epoch, ? super S, ? extends S>> steps) {
    this.initial = requireNonNull(initial, "initial");
    this.steps = List.copyOf(steps);
    if (steps.isEmpty()) {
      throw new IllegalArgumentException("an iteration needs at least one step");
    }
  }

  @Override
  public int stepsPerIteration() {
    return steps.size();
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // Only states are stored.
  public void run(Epoch epoch, long index) {
    int iteration = (int) Math.floorDiv(index, steps.size());
    int step = Math.floorMod(index, steps.size());
    int place = Math.floorMod(iteration, PLACES) * WORDS_PER_LINE;
    S state = step == 0 ? initial.apply(iteration) : (S) states.get(epoch, place);
    S next = steps.get(step).apply(epoch, state);
    if (step + 1 < steps.size()) {
      states.set(epoch, place, next);
    }
  }
}
