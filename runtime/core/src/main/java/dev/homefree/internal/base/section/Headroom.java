package dev.homefree.internal.base.section;

/**
 * Overflows the stack now, if it is going to, rather than halfway through a step that must not be
 * left so.
 */
public final class Headroom {
  /** More than a commit, or the delivery of a message, needs. */
  private static final int FRAMES = 256;

  private Headroom() {}

  public static void require() {
    descend(FRAMES);
  }

  private static int descend(int frames) {
    return frames == 0 ? 0 : descend(frames - 1) + 1;
  }
}
