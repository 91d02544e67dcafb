package dev.homefree.internal.base.loop;

import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Steffan's list of violating loads. Java has no cheap name for a load instruction, so it lists the
 * locations loaded. The token's holder changes it, and every epoch reads it.
 */
final class Offenders {
  private static final int CAPACITY = 32;

  record Entry(Location location, Predictor predictor) {}

  private final Mechanisms mechanisms;

  /** Oldest first. Replaced and never changed, so the write publishes it whole. */
  private volatile List<Entry> entries = List.of();

  Offenders(Mechanisms mechanisms) {
    this.mechanisms = mechanisms;
  }

  @Nullable Entry find(Slot slot, Object base, int index) {
    List<Entry> listed = entries;
    for (int i = 0; i < listed.size(); i++) {
      if (listed.get(i).location().is(slot, base, index)) {
        return listed.get(i);
      }
    }
    return null;
  }

  void add(Location location) {
    List<Entry> listed = entries;
    if (find(location.slot(), location.base(), location.index()) == null) {
      Entry added = new Entry(location, Predictor.UNTRAINED);
      entries =
          Stream.concat(listed.stream().skip(listed.size() / CAPACITY), Stream.of(added)).toList();
    }
  }

  /** Trains the predictors, and now and then forgets the locations that they cannot predict. */
  void beforeEpoch(long number) {
    boolean resets = mechanisms.resetEpochs() > 0 && number % mechanisms.resetEpochs() == 0;
    if (!entries.isEmpty() && (resets || mechanisms.predictsValues())) {
      entries =
          entries.stream()
              .map(entry -> train(entry, number))
              .filter(entry -> !resets || entry.predictor().isConfident())
              .toList();
    }
  }

  private Entry train(Entry entry, long number) {
    Location at = entry.location();
    return !mechanisms.predictsValues() || at.slot().holdsReferences()
        ? entry
        : new Entry(at, entry.predictor().learn(number, at.slot().loadBits(at.base(), at.index())));
  }
}
