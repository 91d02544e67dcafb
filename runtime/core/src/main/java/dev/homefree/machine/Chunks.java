package dev.homefree.machine;

import static java.util.Objects.requireNonNull;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxDoubleArray;
import dev.homefree.TxIntArray;
import dev.homefree.TxLongArray;
import dev.homefree.TxRefArray;
import dev.homefree.internal.Facades;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.chunk.ChunkRunner;
import dev.homefree.internal.machine.chunk.Design;
import dev.homefree.internal.machine.chunk.Fabric;
import dev.homefree.internal.machine.elision.LazyLock;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A machine's lazy transactions: they keep their stores to themselves, and a commit squashes the
 * others that it conflicts with. An ordinary store through the machine squashes them too.
 *
 * <p>A body runs again until it commits. One that throws commits the stores that it made, as under
 * a lock. <em>A doomed body can see part of a commit</em>, though it cannot commit on that or throw
 * because of it. After {@link Tx#irrevocable} a body has the sole right to commit until it ends, so
 * it must not wait for another chunk.
 */
public final class Chunks {
  private final Board board;
  private final Fabric fabric;

  Chunks(Board board, Design design) {
    this.board = board;
    this.fabric = new Fabric(board, design);
    board.observeWrites(fabric);
  }

  /**
   * Runs the body as one chunk. Inside another it is a closed nested transaction, and reruns alone
   * if it can.
   */
  public void transaction(Consumer<? super Tx> body) {
    transaction(List.of(body));
  }

  /** Runs the sections as one chunk. After a conflict it resumes at the oldest section involved. */
  public void transaction(List<? extends Consumer<? super Tx>> sections) {
    if (!sections.isEmpty()) {
      fabric.runner().transaction(ChunkRunner.UNORDERED, List.copyOf(sections));
    }
  }

  /**
   * Enrols a transaction in one of TCC's phases. It cannot commit until every one enrolled in a
   * lower phase has, so enrol in order, and run each that is enrolled. Equal phases are unordered.
   */
  public Turn enrol(long phase) {
    if (phase < 0) {
      throw new IllegalArgumentException("phase must not be negative: " + phase);
    }
    fabric.enrol(phase);
    return new Turn(phase);
  }

  /** A transaction's place in the order of phases. */
  public final class Turn {
    private final long phase;
    private final AtomicBoolean used = new AtomicBoolean();

    private Turn(long phase) {
      this.phase = phase;
    }

    /** Runs the transaction, on any thread, once. */
    public void run(Consumer<? super Tx> body) {
      List<Consumer<? super Tx>> sections = List.of(body);
      if (used.getAndSet(true)) {
        throw new IllegalStateException("this turn, in phase " + phase + ", has been run already");
      }
      fabric.runner().transaction(phase, sections);
    }
  }

  /**
   * Runs code as BulkSC does, as one chunk after another, which makes tracked memory sequentially
   * consistent among threads that do the same. Java cannot checkpoint a stack, so the code is a
   * step from one immutable state to the next, and a chunk is some number of whole steps.
   *
   * @return the first state that is {@code done}
   */
  public <S> S run(
      S initial, Predicate<? super S> done, BiFunction<? super Tx, ? super S, ? extends S> step) {
    return fabric
        .runner()
        .continuously(
            requireNonNull(initial, "initial"),
            requireNonNull(done, "done"),
            requireNonNull(step, "step"));
  }

  /**
   * Declares that only one thread uses the data. It rolls back, but enters no signature.
   *
   * @param data a cell, an object that has field handles, or the Java array inside a wrapper
   */
  public void declarePrivate(Object data) {
    if (data instanceof TxLongArray
        || data instanceof TxIntArray
        || data instanceof TxDoubleArray
        || data instanceof TxRefArray<?>) {
      throw new IllegalArgumentException(
          "declare the Java array that was wrapped, not its wrapper");
    }
    fabric.declarePrivate(requireNonNull(data, "data"));
  }

  /** Returns a lock whose sections are chunks. {@code base} must serve no other lock. */
  public ElidedLock newLock(BaseLock base) {
    return Facades.lockOver(new LazyLock(board, fabric, requireNonNull(base, "base")));
  }

  /** Returns the total so far. */
  public long count(ChunkEvent event) {
    return fabric.total(event);
  }
}
