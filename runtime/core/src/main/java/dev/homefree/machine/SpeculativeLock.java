package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.internal.machine.cache.Board;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Martínez and Torrellas's speculative lock, for code that goes on past its section. It is not
 * reentrant. {@link Scheme#SPECULATIVE} gives the same behaviour to a full {@link ElidedLock}, up
 * to the section's end.
 *
 * <p>The owner is never squashed. <em>The others can see its partial work</em>, though they cannot
 * commit it or throw because of it, and a loop that makes no tracked access cannot be stopped.
 */
public final class SpeculativeLock extends SpeculativeConstruct {
  private final BiConsumer<Consumer<? super Tx>, Consumer<? super Tx>> runner;

  SpeculativeLock(Board board, BaseLock base) {
    super(board);
    runner = point.newLock(base);
  }

  /**
   * Runs {@code section} as if under the lock, then {@code after} as if outside it, and returns
   * when the thread is safe. A squash reruns both. {@link Tx#irrevocable} waits until it is safe.
   */
  public void run(Consumer<? super Tx> section, Consumer<? super Tx> after) {
    runner.accept(requireNonNull(section, "section"), requireNonNull(after, "after"));
  }
}
