package dev.homefree.internal.base.signature;

import org.agrona.collections.IntHashSet;

/** The signature with no aliasing and no size limit. */
public final class ExactSignature implements Signature {
  private IntHashSet keys = new IntHashSet();

  @Override
  public void add(int key) {
    keys.add(key);
  }

  @Override
  public boolean mayContain(int key) {
    return keys.contains(key);
  }

  @Override
  public boolean isEmpty() {
    return keys.isEmpty();
  }

  @Override
  public void clear() {
    // A new set, since clearing one takes time in proportion to the largest size it ever had.
    if (!keys.isEmpty()) {
      keys = new IntHashSet();
    }
  }
}
