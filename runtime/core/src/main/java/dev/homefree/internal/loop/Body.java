package dev.homefree.internal.loop;

import dev.homefree.Epoch;

/** One iteration of any kind of loop. */
public interface Body {
  void run(Epoch epoch, long index);
}
