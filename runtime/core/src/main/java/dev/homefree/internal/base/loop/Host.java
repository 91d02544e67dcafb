package dev.homefree.internal.base.loop;

import java.util.function.BooleanSupplier;

/** The threads and the time that a loop runs in. It serves one run at a time. */
public interface Host {
  /** Offers the job to the helpers, of whom any number may come, at any time. */
  void recruit(Runnable job);

  /** Withdraws the offer. */
  void dismiss();

  /** Waits for a condition. Whoever may have made it true must then call {@link #wake}. */
  void await(BooleanSupplier condition);

  /** Called before the token or a value is sent to another thread, which takes time. */
  default void beforeMessage() {}

  void wake();

  long now();
}
