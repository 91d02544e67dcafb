package dev.homefree.internal.machine.cache;

import dev.homefree.AbortCause;
import dev.homefree.machine.Atomics;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** {@code XACQUIRE} and {@code XRELEASE}, for one processor. */
public final class ElisionPrefixes {
  /** What becomes of acquiring stores. */
  public enum Plan {
    PERFORM,
    ELIDE,
    /** What hardware does after an abort: repeats that store for real, and elides the next. */
    PERFORM_THEN_ELIDE
  }

  final Atomics acquiring = new Acquiring();
  final Atomics releasing = new Releasing();

  private final Instructions unprefixed;
  private final Processor processor;
  private final MachineTx tx;
  private Plan plan = Plan.PERFORM;
  private @Nullable Elided<?> elided;

  ElisionPrefixes(Instructions unprefixed, Processor processor, MachineTx tx) {
    this.unprefixed = unprefixed;
    this.processor = processor;
    this.tx = tx;
  }

  public void plan(Plan value) {
    plan = value;
  }

  /** Called when an elided section is over, whether or not it reached its releasing store. */
  public void forgetElidedStore() {
    elided = null;
  }

  private record Elided<T extends @Nullable Object>(Operand<T> word, T found, T stored) {}

  private final class Acquiring extends Instructions {
    @Override
    <T extends @Nullable Object> T update(Operand<T> word, UnaryOperator<T> next) {
      if (tx.isSpeculative() || plan == Plan.PERFORM) {
        return unprefixed.update(word, next);
      }
      if (plan == Plan.PERFORM_THEN_ELIDE) {
        plan = Plan.ELIDE;
        return unprefixed.update(word, next);
      }
      processor.begin();
      T found = word.get(tx);
      T stored = next.apply(found);
      processor.elideStoreTo(word.cell().address());
      word.set(tx, stored);
      elided = new Elided<>(word, found, stored);
      return found;
    }
  }

  private final class Releasing extends Instructions {
    @Override
    <T extends @Nullable Object> T update(Operand<T> word, UnaryOperator<T> next) {
      if (!tx.isSpeculative() || elided == null || elided.word().cell() != word.cell()) {
        return unprefixed.update(word, next);
      }
      @SuppressWarnings("unchecked") // The same cell, so the same type.
      Elided<T> store = (Elided<T>) elided;
      elided = null;
      processor.throwIfDoomed();
      if (!word.same(next.apply(store.stored()), store.found())) {
        throw processor.abort(AbortCause.LOCK_NOT_RESTORED);
      }
      processor.writes.cancel(word.cell(), word.cell().address());
      processor.commit();
      return store.stored();
    }
  }
}
