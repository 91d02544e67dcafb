package dev.homefree.internal.base.loop;

import dev.homefree.TxObject;
import org.jspecify.annotations.Nullable;

/**
 * The values that an epoch has signalled to its successor. They are only predictions, which the
 * consumer logs and checks in its turn, so one from a squashed attempt costs a squash and no more.
 */
final class Outbox {
  /** A signalled value, and the epoch's earlier ones. */
  record Signal(TxObject cell, long bits, @Nullable Object ref, @Nullable Signal earlier) {}

  /**
   * What an epoch has said so far.
   *
   * @param complete whether it has ended, so that cells not named here pass through it
   */
  record Letter(long epoch, int generation, @Nullable Signal latest, boolean complete) {
    @Nullable Signal find(TxObject cell) {
      Signal signal = latest;
      while (signal != null && signal.cell() != cell) {
        signal = signal.earlier();
      }
      return signal;
    }
  }

  /** Written by the epoch's thread. It releases a signalled object's fields to the consumer. */
  private volatile @Nullable Letter letter;

  /** Whether an iteration before the epoch's last has signalled, which is not passed on. */
  private boolean withheld;

  void post(Context sender, TxObject cell, long bits, @Nullable Object ref) {
    letter =
        new Letter(
            sender.number,
            sender.generation,
            new Signal(cell, bits, ref, without(cell, latest())),
            false);
  }

  private static @Nullable Signal without(TxObject cell, @Nullable Signal signals) {
    Signal kept = null;
    for (Signal signal = signals; signal != null; signal = signal.earlier()) {
      kept =
          signal.cell() == cell
              ? kept
              : new Signal(signal.cell(), signal.bits(), signal.ref(), kept);
    }
    return kept;
  }

  void withhold() {
    withheld = true;
  }

  void close(Context sender) {
    letter = new Letter(sender.number, sender.generation, latest(), !withheld);
  }

  private @Nullable Signal latest() {
    Letter current = letter;
    return current == null ? null : current.latest();
  }

  /** Returns what that epoch has said since the chain was last squashed, or null. */
  @Nullable Letter read(long epoch, int generation) {
    Letter current = letter;
    return current != null && current.epoch() == epoch && current.generation() == generation
        ? current
        : null;
  }

  void clear() {
    withheld = false;
    if (letter != null) {
      letter = null;
    }
  }
}
