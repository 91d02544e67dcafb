package dev.homefree.internal.machine.chunk;

import java.util.HashMap;
import java.util.Map;

/** A core, or none, for each physical line: a byte each, in pages made on first use. */
final class CoreByLine {
  static final int NONE = -1;

  private static final int PAGE_LINES = 1024;

  private final Map<Integer, byte[]> pages = new HashMap<>();

  int get(int line) {
    byte[] page = pages.get(line / PAGE_LINES);
    return page == null ? NONE : page[line % PAGE_LINES] - 1;
  }

  void set(int line, int core) {
    if (get(line) != core) {
      pages.computeIfAbsent(line / PAGE_LINES, unused -> new byte[PAGE_LINES])[line % PAGE_LINES] =
          (byte) (core + 1);
    }
  }
}
