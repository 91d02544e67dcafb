package dev.homefree.agent;

import static java.util.Objects.requireNonNull;

import dev.homefree.agent.setup.Messages;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.setup.Privileges;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent}. */
public final class Agent {
  private static final int BAD_OPTION = 2;

  private Agent() {}

  @SuppressWarnings("SystemExitOutsideMain") // An exception here would abort the JVM with a dump.
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    Options options;
    try {
      options = Options.parse(arguments == null ? "" : arguments);
      if (Privileges.areTaken()) {
        throw new IllegalArgumentException(
            "the agent is given twice; join its options in one -javaagent");
      }
    } catch (IllegalArgumentException e) {
      Messages.warn(requireNonNull(e.getMessage()));
      System.exit(BAD_OPTION);
      return;
    }
    try {
      Privileges.take(instrumentation);
      Installation.start(options, instrumentation);
    } catch (Exception | LinkageError e) {
      Messages.warn("cannot work on this JVM, so no lock will be elided: " + e);
    }
  }
}
