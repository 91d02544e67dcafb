package dev.homefree.agent;

import dev.homefree.agent.report.Report;
import dev.homefree.agent.setup.Installation;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.weave.Weaver;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent}. It does as little as it can until a lock turns up. */
public final class Agent {
  private static final int BAD_OPTION = 2;

  private Agent() {}

  @SuppressWarnings("SystemExitOutsideMain") // An exception here would abort the JVM with a dump.
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    Options options;
    try {
      options = Options.parse(arguments == null ? "" : arguments);
      Installation.set(options, instrumentation);
    } catch (IllegalArgumentException e) {
      System.err.println("homefree-agent: " + e.getMessage());
      System.exit(BAD_OPTION);
      return;
    }
    if (options.report() != null) {
      Report.printAtExit(options.report());
    }
    instrumentation.addTransformer(new Weaver(options));
  }
}
