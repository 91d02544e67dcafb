package dev.homefree.agent.setup;

import static java.util.Objects.requireNonNull;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** What the JVM gave the agent. There is one agent per JVM, so this is global. */
public final class Installation {
  // Set before any class is woven; volatile for threads that another agent started earlier.
  private static volatile @Nullable Options options;
  private static volatile @Nullable Instrumentation instrumentation;

  private Installation() {}

  public static void set(Options parsed, Instrumentation given) {
    if (options != null) {
      throw new IllegalArgumentException(
          "the agent is given twice; join its options in one -javaagent");
    }
    options = parsed;
    instrumentation = given;
  }

  public static Options options() {
    return requireNonNull(options, "the agent is not installed");
  }

  static Instrumentation instrumentation() {
    return requireNonNull(instrumentation, "the agent is not installed");
  }
}
