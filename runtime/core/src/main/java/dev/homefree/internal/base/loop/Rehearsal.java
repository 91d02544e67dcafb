package dev.homefree.internal.base.loop;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The handle on which reductions are tried. It sees memory as a part's stores will leave it, and
 * changes nothing.
 */
final class Rehearsal extends Access {
  static final Slot UNUSED =
      new Slot() {
        @Override
        public void store(Object base, int index, long bits, @Nullable Object ref) {
          throw new AssertionError("only the location counts");
        }

        @Override
        public String describe(Object base, int index) {
          return base.toString();
        }
      };

  private final WriteBuffer stores;
  private final int firstUnwritten;
  private final WriteBuffer results;

  Rehearsal(WriteBuffer stores, int firstUnwritten, WriteBuffer results) {
    this.stores = stores;
    this.firstUnwritten = firstUnwritten;
    this.results = results;
    track();
  }

  @Override
  public long loadBits(Slot slot, Object base, int index, long address, long justRead) {
    int store = stores.find(base, address);
    return super.loadBits(
        slot, base, index, address, store < firstUnwritten ? justRead : stores.bitsAt(store));
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // A location only ever holds its own type.
  public <T extends @Nullable Object> T loadRef(
      Slot slot, Object base, int index, long address, T justRead) {
    int store = stores.find(base, address);
    return super.loadRef(
        slot, base, index, address, store < firstUnwritten ? justRead : (T) stores.refAt(store));
  }

  @Override
  protected boolean confirmLoad(long address) {
    return true;
  }

  @Override
  protected WriteBuffer writes() {
    return results;
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    results.put(slot, base, index, address, bits, ref);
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
