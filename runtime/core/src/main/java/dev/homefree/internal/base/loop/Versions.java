package dev.homefree.internal.base.loop;

import dev.homefree.LoopEvent;

/** Uncommitted values that a chain's epochs share, on an engine that forwards them. */
public interface Versions {
  /** What an access costs, on top of its cache's time. */
  interface Bill {
    void count(LoopEvent event, int times);
  }

  /** One attempt's part in them, which another thread may squash. */
  interface Entry {
    boolean isSquashed();
  }

  /** Makes memory hold the committed values and no others, until the next lazy commit. */
  void updateMemory(Bill bill);
}
