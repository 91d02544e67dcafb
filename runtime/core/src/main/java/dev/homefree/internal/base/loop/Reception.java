package dev.homefree.internal.base.loop;

import dev.homefree.TxObject;
import org.jspecify.annotations.Nullable;

/** One epoch's wait for a forwarded value. */
final class Reception {
  private final Chain chain;
  private final Context consumer;
  private final TxObject cell;
  private Outbox.@Nullable Signal received;

  Reception(Chain chain, Context consumer, TxObject cell) {
    this.chain = chain;
    this.consumer = consumer;
    this.cell = cell;
  }

  /**
   * Returns the nearest predecessor's signal, or null if memory has the value or waiting is futile.
   */
  Outbox.@Nullable Signal await() {
    chain.await(() -> isSettled() || chain.mustWake(consumer));
    return received;
  }

  private boolean isSettled() {
    for (long producer = consumer.number - 1; producer >= chain.head(); producer--) {
      Outbox.Letter letter = chain.contextOf(producer).outbox.read(producer, consumer.generation);
      if (letter == null) {
        return false;
      }
      received = letter.find(cell);
      if (received != null || !letter.complete()) {
        return received != null;
      }
    }
    return true;
  }
}
