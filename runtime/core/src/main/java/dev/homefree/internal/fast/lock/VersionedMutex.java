package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.Mutex;

/** A mutex whose version word is odd for as long as it is held. */
public abstract class VersionedMutex implements Mutex {
  final VersionWord word;

  VersionedMutex(VersionWord word) {
    this.word = word;
  }

  /** Locks if nobody has since {@code version}. Never waits, and never jumps a fair queue. */
  abstract boolean tryLockAt(long version);

  @Override
  public final boolean isLocked() {
    return VersionWord.isHeld(word.get());
  }
}
