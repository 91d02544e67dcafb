package dev.homefree.internal.base.signature;

/** A set of int keys that may claim a key it never got, but never denies one that it did. */
public interface Signature {
  void add(int key);

  boolean mayContain(int key);

  boolean isEmpty();

  void clear();
}
