package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** A copy's volatile accesses. {@link Watch} says why they need care. */
public final class Volatiles {
  private Volatiles() {}

  @ForceInline
  public static long load(Object base, long offset, int size, Attempt attempt) {
    long bits = Memory.loadVolatile(requireNonNull(base), offset, size);
    check(base, offset, size, bits, null, attempt);
    return bits;
  }

  @ForceInline
  public static @Nullable Object loadReference(Object base, long offset, Attempt attempt) {
    Object value = Memory.loadReferenceVolatile(requireNonNull(base), offset);
    check(base, offset, Memory.REFERENCE, 0, value, attempt);
    return value;
  }

  /** Storing the value that is there only orders, as a fence and a read do. */
  public static void store(
      Object base, long bits, long offset, int size, String reason, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.store(base, offset, size, bits);
    } else if (Memory.loadVolatile(base, offset, size) != Memory.narrow(bits, size)
        || load(base, offset, size, attempt) != Memory.narrow(bits, size)) {
      attempt.refuse(reason);
    }
  }

  public static void storeReference(
      Object base, @Nullable Object value, long offset, String reason, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.storeReference(base, offset, value);
    } else if (Memory.loadReferenceVolatile(base, offset) != value
        || loadReference(base, offset, attempt) != value) {
      attempt.refuse(reason);
    }
  }

  /** Stands for {@code get} of an atomic array, given the array inside it. */
  public static long loadElement(Object array, int index, Attempt attempt) {
    int size = Memory.elementSize(array);
    return load(array, Memory.checkedOffset(array, index, size), size, attempt);
  }

  public static @Nullable Object loadReferenceElement(Object array, int index, Attempt attempt) {
    return loadReference(array, Memory.checkedOffset(array, index, Memory.REFERENCE), attempt);
  }

  /** A clock is a volatile that no watch can vouch for. */
  public static void beforeClock(Attempt attempt) {
    if (!attempt.onlyShares) {
      attempt.refuse("reads the clock");
    }
  }

  @ForceInline
  private static void check(
      Object base, long offset, int size, long bits, @Nullable Object value, Attempt attempt) {
    // Readers are drained through the write lock, which moves the word.
    if (!attempt.onlyShares && !attempt.fresh.contains(base)) {
      watch(base, offset, size, bits, value, attempt);
    }
  }

  private static void watch(
      Object base, long offset, int size, long bits, @Nullable Object value, Attempt attempt) {
    if (attempt.buffer != null) {
      attempt.refuse("writes, and reads volatile data");
    }
    attempt.involve();
    for (int i = -1; i < attempt.nesting.size() && !attempt.failed; i++) {
      Subscription stake = i < 0 ? attempt.root : attempt.nesting.get(i);
      boolean excludes = !stake.hot.shared && (i < 0 || stake.holds > 0);
      if (excludes && !stake.admits(base, offset, size, bits, value, attempt.route())) {
        if (attempt.route().unwatchable) {
          attempt.refuse("reads many volatile locations under an exclusive lock");
        } else {
          attempt.collide();
        }
      }
    }
  }
}
