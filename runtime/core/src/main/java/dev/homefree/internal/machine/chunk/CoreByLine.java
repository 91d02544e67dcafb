package dev.homefree.internal.machine.chunk;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.machine.cache.Board;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A core, or none, for each physical line: a byte each, in pages made on first use. It orders
 * nothing.
 */
final class CoreByLine {
  static final int NONE = -1;
  private static final int PAGE_LINES = 1024;
  private static final VarHandle CORE = MethodHandles.arrayElementVarHandle(byte[].class);

  private final AtomicReferenceArray<byte @Nullable []> pages =
      new AtomicReferenceArray<>(Board.LINES / PAGE_LINES);

  int get(int line) {
    byte[] page = pages.get(line / PAGE_LINES);
    return page == null ? NONE : (byte) CORE.getOpaque(page, line % PAGE_LINES) - 1;
  }

  void set(int line, int core) {
    if (get(line) != core) {
      CORE.setOpaque(pageOf(line), line % PAGE_LINES, (byte) (core + 1));
    }
  }

  /** Returns the line's core, which is this one if it had none. */
  int setIfAbsent(int line, int core) {
    if (get(line) == NONE
        && CORE.compareAndSet(pageOf(line), line % PAGE_LINES, (byte) 0, (byte) (core + 1))) {
      return core;
    }
    return (byte) CORE.getVolatile(pageOf(line), line % PAGE_LINES) - 1;
  }

  private byte[] pageOf(int line) {
    int number = line / PAGE_LINES;
    if (pages.get(number) == null) {
      pages.compareAndSet(number, null, new byte[PAGE_LINES]);
    }
    return requireNonNull(pages.get(number));
  }
}
