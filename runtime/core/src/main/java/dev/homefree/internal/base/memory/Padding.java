package dev.homefree.internal.base.memory;

/**
 * Keeps a subclass's fields 128 bytes from whatever precedes the object. The collector packs
 * objects together, so even a thread's private state needs this if it is written in every section.
 */
@SuppressWarnings("unused")
public abstract class Padding {
  /** The same distance, for the ends of a {@code long[]}. */
  public static final int LONGS = 16;

  // Fills the gap after the header, where a subclass's small field would otherwise be put.
  private int gap;
  private long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13;

  protected Padding() {}
}
