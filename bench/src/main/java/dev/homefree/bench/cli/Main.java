package dev.homefree.bench.cli;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.ForkingHarness;
import dev.homefree.bench.run.Harness;
import dev.homefree.bench.run.JavaProcess;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.TypeConversionException;

/** Parses the command line, and turns failures into one line and an exit status. */
@Command(
    name = "homefree",
    description = "Workloads and benchmarks for Homefree's elided locks and speculative loops.",
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  // The bits of stat(2).
  private static final int FILE_TYPE = 0xf000;
  private static final int FIFO = 0x1000;
  private static final int SOCKET = 0xc000;

  @Mixin final HelpOption help = new HelpOption();

  private Main() {}

  public static void main(String[] args) {
    JavaProcess.endDescendantsOnExit();
    var out = new PrintWriter(System.out, true, Charset.defaultCharset());
    var err = new PrintWriter(System.err, true, Charset.defaultCharset());
    var console = new Console(out, err, Boolean.getBoolean("homefree.terminal"), isOutputAPipe());
    System.exit(execute(console, new ForkingHarness(err), args));
  }

  /**
   * A {@code PrintWriter} does not say why it failed, but a pipe fails only when its reader has had
   * enough.
   */
  private static boolean isOutputAPipe() {
    try {
      int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE;
      return type == FIFO || type == SOCKET;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException notUnix) {
      return false;
    }
  }

  static int execute(Console console, Harness harness, String... args) {
    CommandLine commandLine = commandLine(console, new TrialRunner(console, harness));
    int status = args.length == 0 ? commandLine.execute("--help") : commandLine.execute(args);
    if (console.out().checkError() && status == ExitStatus.OK && !console.piped()) {
      return refuse(console, "cannot write to standard output");
    }
    return status;
  }

  private static CommandLine commandLine(Console console, TrialRunner runner) {
    var run = new CommandLine(new RunCommand(console, runner));
    WorkloadOptions.addTo(run.getCommandSpec());
    return new CommandLine(new Main())
        .addSubcommand(new DemoCommand(console, runner))
        .addSubcommand(run)
        .addSubcommand(new ReproduceCommand(console))
        .addSubcommand(new ListCommand(console.out()))
        .addSubcommand(passingOptionsOn(new BenchCommand(console.out())))
        .addSubcommand(passingOptionsOn(new StressCommand()))
        .registerConverter(Integer.class, number("a whole number", Integer::valueOf))
        .registerConverter(Long.class, number("a whole number", Long::valueOf))
        .registerConverter(long.class, number("a whole number", Long::valueOf))
        .registerConverter(Double.class, number("a number", Double::valueOf))
        .setExpandAtFiles(false)
        .setOut(console.out())
        .setErr(console.err())
        .setParameterExceptionHandler((e, args) -> refuse(console, String.valueOf(e.getMessage())))
        .setExecutionExceptionHandler((e, command, parsed) -> statusOf(e, console));
  }

  private static CommandLine passingOptionsOn(Object command) {
    return new CommandLine(command)
        .setUnmatchedOptionsArePositionalParams(true)
        .setStopAtPositional(true);
  }

  /** Picocli's own converters speak of Java's types. */
  private static <T> ITypeConverter<T> number(String kind, Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text.strip());
      } catch (NumberFormatException e) {
        String problem = text.matches("-?[0-9]+") ? "out of range" : "not " + kind;
        throw new TypeConversionException("'" + text + "' is " + problem);
      }
    };
  }

  /** Anything unexpected is a bug, and keeps its stack trace. */
  private static int statusOf(Exception failure, Console console) throws Exception {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof UsageException) {
      return refuse(console, message);
    }
    if (failure instanceof VerificationException) {
      console.complain(message);
      return ExitStatus.VERIFICATION_FAILED;
    }
    throw failure;
  }

  private static int refuse(Console console, String message) {
    console.complain(message);
    return ExitStatus.BAD_USAGE;
  }
}
