package dev.homefree.testing;

import java.lang.ref.WeakReference;

/** Waits for the collector. */
public final class Garbage {
  private Garbage() {}

  public static void awaitCollected(WeakReference<?> reference) {
    Actor.awaitUntil(
        "the object is collected",
        () -> {
          System.gc();
          return reference.refersTo(null);
        });
  }
}
