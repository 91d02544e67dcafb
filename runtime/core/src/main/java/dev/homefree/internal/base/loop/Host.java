package dev.homefree.internal.base.loop;

import java.util.function.BooleanSupplier;

/** The threads and the time that a loop runs in. It serves one run at a time. */
public interface Host {
  /** Offers the job to the helpers, of whom any number may come, at any time. */
  void recruit(Runnable job);

  /** Called now and then by the thread that made the offer, which may then make it again. */
  default void remind() {}

  /** Withdraws the offer. */
  void dismiss();

  /** Waits for a condition. Whoever may have made it true must then call {@link #wake}. */
  void await(BooleanSupplier condition);

  /** The same, but it may give up after so many nanoseconds of real time. */
  default void await(BooleanSupplier condition, long nanos) {
    await(condition);
  }

  /** Called before the token or a value is sent to another thread, which takes time. */
  default void beforeMessage() {}

  void wake();

  long now();
}
