package dev.homefree.internal.base.loop;

import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a speculative epoch will do when it commits: stores, reductions and effects.
 *
 * <p>An effect must find memory as its own iteration left it, and may throw and so end the loop
 * there. So each iteration with effects closes a part of the journal, and parts are played in turn.
 */
final class Journal {
  /**
   * The stores and reductions up to these counts, then the effects of the iteration before {@code
   * next}.
   */
  record Part(int stores, int reductions, List<Runnable> effects, long next) {}

  /** The journal's length at a checkpoint. */
  record Mark(int stores, int reductions, int parts) {}

  final WriteBuffer stores = new WriteBuffer();

  /** What the reductions come to, once rehearsed. */
  final WriteBuffer results = new WriteBuffer();

  final List<Part> parts = new ArrayList<>();
  private final List<Consumer<Tx>> reductions = new ArrayList<>();

  /** The cells with reductions pending. None of them has a buffered store. */
  private final Set<Object> reduced = Collections.newSetFromMap(new IdentityHashMap<>(2));

  int size() {
    return stores.size() + reductions.size() + parts.size();
  }

  void defer(TxObject cell, Consumer<Tx> reduction) {
    reduced.add(cell);
    reductions.add(reduction);
  }

  boolean isReduced(Object base) {
    return !reductions.isEmpty() && base instanceof TxObject && reduced.contains(base);
  }

  void closePart(List<Runnable> effects, long next) {
    parts.add(new Part(stores.seal(), reductions.size(), effects, next));
  }

  /**
   * Applies the reductions to {@link #results}, whose entries the parts count from then on. It
   * throws what an operator does, with memory untouched.
   */
  void rehearse() {
    if (reductions.isEmpty()) {
      return;
    }
    Tx rehearsal = new Rehearsal(results);
    int done = 0;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      reductions.subList(done, part.reductions()).forEach(step -> step.accept(rehearsal));
      done = part.reductions();
      parts.set(i, new Part(part.stores(), results.seal(), part.effects(), part.next()));
    }
    reductions.subList(done, reductions.size()).forEach(step -> step.accept(rehearsal));
  }

  boolean hasOnlyStores() {
    return parts.isEmpty() && reductions.isEmpty();
  }

  Mark mark() {
    return new Mark(stores.seal(), reductions.size(), parts.size());
  }

  /** A cell may go on counting as reduced, which only makes an access to it wait. */
  void truncate(Mark mark) {
    stores.truncate(mark.stores());
    reductions.subList(mark.reductions(), reductions.size()).clear();
    parts.subList(mark.parts(), parts.size()).clear();
  }

  void clear() {
    stores.clear();
    parts.clear();
    if (!reduced.isEmpty()) {
      results.clear();
      reductions.clear();
      reduced.clear();
    }
  }

  /** Reads memory as it is, and buffers its stores. */
  private static final class Rehearsal extends Access {
    private final WriteBuffer writes;

    Rehearsal(WriteBuffer writes) {
      this.writes = writes;
      track();
    }

    @Override
    protected boolean confirmLoad(long address) {
      return true;
    }

    @Override
    protected WriteBuffer writes() {
      return writes;
    }

    @Override
    public void store(
        Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
      writes.put(slot, base, index, address, bits, ref);
    }

    @Override
    public void afterCommit(Runnable action) {
      throw new AssertionError("no operator is given this handle");
    }

    @Override
    public void irrevocable() {}

    @Override
    public boolean isSpeculative() {
      return false;
    }
  }
}
