package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * A buffer's {@link ArrayShadow}s. Arrays that get none, being tiny, huge or too many, go through
 * the logs an element at a time. Whether an array gets one never changes within an attempt.
 */
@Contended
final class ArrayShadows {
  private static final int MOST = 8;
  private static final int SHORTEST = 128;

  private final long budgetBytes;

  /** Those in use come first. The others are kept for arrays of the same type and length. */
  private final @Nullable ArrayShadow[] shadows = new ArrayShadow[MOST];

  private int inUse;
  private long bytesInUse;

  ArrayShadows(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  @Nullable ArrayShadow of(Object array, int size) {
    if (Array.getLength(array) < SHORTEST) {
      return null;
    }
    for (int i = 0; i < inUse; i++) {
      if (get(i).shadows(array)) {
        return get(i);
      }
    }
    return inUse == MOST ? null : add(array, size);
  }

  @DontInline
  private @Nullable ArrayShadow add(Object array, int size) {
    long bytes = ArrayShadow.bytesFor(Array.getLength(array), size);
    if (bytesInUse + bytes > budgetBytes) {
      return null;
    }
    int spare = inUse;
    while (spare < MOST && (shadows[spare] == null || !get(spare).fits(array))) {
      spare++;
    }
    ArrayShadow shadow;
    if (spare < MOST) {
      shadow = get(spare);
      shadows[spare] = shadows[inUse];
    } else {
      makeRoom(bytes);
      shadow = new ArrayShadow(array, size);
    }
    shadow.attach(array);
    shadows[inUse++] = shadow;
    bytesInUse += bytes;
    return shadow;
  }

  private void makeRoom(long bytes) {
    long total = bytesInUse + bytes;
    for (int i = inUse; i < MOST; i++) {
      if (shadows[i] != null && total + get(i).bytes() <= budgetBytes) {
        total += get(i).bytes();
      } else {
        shadows[i] = null;
      }
    }
    Runtime runtime = Runtime.getRuntime();
    if (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() < 8 * bytes) {
      // Running out for real could end the JVM, even though the error is caught.
      throw new IllegalStateException("the heap is nearly full");
    }
    // The first spare is about to be overwritten.
    shadows[MOST - 1] = shadows[MOST - 1] == null ? shadows[inUse] : shadows[MOST - 1];
  }

  boolean stillHold() {
    for (int i = 0; i < inUse; i++) {
      if (!get(i).stillHolds()) {
        return false;
      }
    }
    return true;
  }

  boolean areWritten() {
    for (int i = 0; i < inUse; i++) {
      if (get(i).isWritten()) {
        return true;
      }
    }
    return false;
  }

  void writeBack() {
    for (int i = 0; i < inUse; i++) {
      get(i).writeBack();
    }
  }

  void clear() {
    while (inUse > 0) {
      get(--inUse).detach();
    }
    bytesInUse = 0;
  }

  private ArrayShadow get(int index) {
    return requireNonNull(shadows[index]);
  }
}
