package dev.homefree.bench.run;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts and ends child JVMs. */
public final class JavaProcess {
  /** The status of a child that ends because its parent has. */
  static final int ORPHANED = 4;

  /** What these hold is among this JVM's options already, and would apply twice. */
  private static final List<String> OPTION_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private JavaProcess() {}

  /** Prepares a JVM like this one: the same JDK, heap size and other options. */
  public static ProcessBuilder builder(List<String> arguments) {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-agentlib:jdwp")) // Its port is taken.
        .forEach(command::add);
    command.addAll(arguments);
    var builder = new ProcessBuilder(command);
    OPTION_VARIABLES.forEach(builder.environment()::remove);
    return builder;
  }

  /** Has this JVM take its descendants with it when it exits or is interrupted. */
  public static void endDescendantsOnExit() {
    Runnable endAll =
        () -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(new Thread(endAll, "end-descendants"));
  }

  /** Has this JVM end within seconds of its parent, which runs no hooks if it gets SIGKILL. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing runs after a halt.
  public static void haltWithParent() {
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(ORPHANED)));
  }
}
