package dev.homefree.bench.run;

import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Addresses;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An attempt that never commits, and counts what it touches. Nothing else may run meanwhile. */
final class CountingAccess extends Access {
  private final WriteBuffer writes = new WriteBuffer();
  private final Set<Long> readLines = new HashSet<>();
  private final Set<Long> writtenLines = new HashSet<>();
  private int accesses;

  /** What one section touched. */
  record Counts(int accesses, int readLines, int writtenLines) {}

  private CountingAccess() {}

  static Counts count(Function<Tx, ?> body) {
    var attempt = new CountingAccess();
    attempt.track();
    try {
      var unused = body.apply(attempt);
    } finally {
      attempt.close();
    }
    return new Counts(attempt.accesses, attempt.readLines.size(), attempt.writtenLines.size());
  }

  @Override
  protected boolean confirmLoad(long address) {
    accesses++;
    readLines.add(address >>> Addresses.LINE_SHIFT);
    return true;
  }

  @Override
  public void store(
      Slot slot, Object base, int index, long address, long bits, @Nullable Object ref) {
    accesses++;
    writtenLines.add(address >>> Addresses.LINE_SHIFT);
    writes.put(slot, base, index, address, bits, ref);
  }

  @Override
  protected WriteBuffer writes() {
    return writes;
  }

  @Override
  public void afterCommit(Runnable action) {}

  @Override
  public void irrevocable() {
    throw new UnsupportedOperationException("an irrevocable section has no trial run to count");
  }

  @Override
  public boolean isSpeculative() {
    return true;
  }
}
