package dev.homefree.internal.base.loop;

import dev.homefree.Tx;
import dev.homefree.internal.base.memory.ArrayRange;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a speculative epoch will do when it commits: stores, reductions and effects.
 *
 * <p>An effect must find memory as its own iteration left it. It may throw, and it may change what
 * later iterations have read. So each iteration with effects closes a part of the journal, and
 * parts are checked and played in turn.
 */
final class Journal {
  /**
   * The loads of both logs, stores and reductions up to these counts, then the effects of the
   * iteration before {@code next}.
   */
  record Part(
      int loads, int watched, int stores, int reductions, List<Runnable> effects, long next) {
    static final Part NONE = new Part(0, 0, 0, 0, List.of(), 0);
  }

  /** The journal's length at a checkpoint. */
  record Mark(int stores, int reductions, int parts) {}

  final WriteBuffer stores = new WriteBuffer();

  /** What one part's reductions come to, once rehearsed. */
  final WriteBuffer results = new WriteBuffer();

  final List<Part> parts = new ArrayList<>();
  private final List<Consumer<Tx>> reductions = new ArrayList<>();

  /** The locations with reductions pending, as a set. None is loaded or stored afterwards. */
  private final WriteBuffer reduced = new WriteBuffer();

  int size() {
    return stores.size() + reductions.size() + parts.size();
  }

  void defer(Object base, long address, Consumer<Tx> reduction) {
    reduced.put(Rehearsal.UNUSED, base, 0, address, 0, null);
    reductions.add(reduction);
  }

  boolean isReduced(Object base, long address) {
    return reduced.find(base, address) != WriteBuffer.ABSENT;
  }

  /** Returns whether any element of the range has a store or a reduction of its own pending. */
  boolean touches(ArrayRange range) {
    for (long address = range.address();
        address < range.endAddress();
        address += range.elementBytes()) {
      if (stores.find(range.array(), address) != WriteBuffer.ABSENT
          || isReduced(range.array(), address)) {
        return true;
      }
    }
    return false;
  }

  void closePart(Context epoch, List<Runnable> effects) {
    parts.add(
        new Part(
            epoch.loads.size(),
            epoch.watched.size(),
            stores.seal(),
            reductions.size(),
            effects,
            epoch.next));
  }

  /** Returns that closed part or, after the last, all that is left. */
  Part part(int number, Context epoch) {
    return number < parts.size()
        ? parts.get(number)
        : new Part(
            epoch.loads.size(),
            epoch.watched.size(),
            stores.size(),
            reductions.size(),
            List.of(),
            epoch.next);
  }

  /** Returns whether an effect comes after that store, and so may change its value. */
  boolean precedesEffects(int store) {
    return !parts.isEmpty() && store < parts.get(parts.size() - 1).stores();
  }

  /**
   * Works out the {@link #results} of a part. It throws what an operator does, with memory
   * untouched.
   */
  void rehearse(Part previous, Part part) {
    results.clear();
    if (previous.reductions() < part.reductions()) {
      Tx rehearsal = new Rehearsal(stores, previous.stores(), results);
      for (int i = previous.reductions(); i < part.reductions(); i++) {
        reductions.get(i).accept(rehearsal);
      }
    }
  }

  boolean hasOnlyStores() {
    return parts.isEmpty() && reductions.isEmpty();
  }

  Mark mark() {
    return new Mark(stores.seal(), reductions.size(), parts.size());
  }

  /** A location may go on counting as reduced, which only makes an access to it wait. */
  void truncate(Mark mark) {
    stores.truncate(mark.stores());
    reductions.subList(mark.reductions(), reductions.size()).clear();
    parts.subList(mark.parts(), parts.size()).clear();
  }

  void clear() {
    stores.clear();
    parts.clear();
    if (reduced.size() > 0) {
      results.clear();
      reductions.clear();
      reduced.clear();
    }
  }
}
