package dev.homefree.bench.cli;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Reproduction;
import dev.homefree.bench.papers.Scale;
import dev.homefree.bench.report.Format;
import dev.homefree.bench.report.RowWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reproduce",
    description = "Run a paper's experiments on the simulated clock, and judge its claims.",
    sortOptions = false)
final class ReproduceCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PAPER", description = "What to reproduce, or all; see 'list'.")
  String paperName = "";

  @Option(
      names = "--figure",
      split = ",",
      paramLabel = "NUMBER",
      description = "Only these figures. Default: all.")
  List<String> numbers = List.of();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "The first of five seeds, for the data, the operations and the machines. Default: 1.")
  long seed = 1;

  @Option(
      names = "--scale",
      paramLabel = "NAME",
      description = "full (default), or small: a quick check, whose verdicts mean little.")
  String scaleName = "full";

  @Option(names = "--format", paramLabel = "NAME", description = "table (default), csv or json.")
  String formatName = "table";

  @Option(names = "--html", paramLabel = "FILE", description = "Write a page of charts.")
  @Nullable Path html;

  @Mixin final HelpOption help = new HelpOption();

  @Spec @Nullable CommandSpec spec;

  private final Console console;

  ReproduceCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws InterruptedException {
    List<Step> steps = steps();
    Format format = Names.parse("--format", formatName, Format.class);
    var reproduction = new Reproduction(seed, Names.parse("--scale", scaleName, Scale.class));
    Optional<OutputFile> pageFile = OutputFile.check("--html", html);
    Simulating.prepare(console);
    String command = Provenance.commandOf(requireNonNull(spec));
    RowWriter writer = format.newWriter(console.out());
    try {
      for (int done = 0;
          done < steps.size() && (pageFile.isPresent() || !console.out().checkError());
          done++) {
        Step step = steps.get(done);
        String label =
            Progress.bar(done, steps.size())
                + " "
                + step.paper().name()
                + " figure "
                + step.figure().number();
        showing(label, reproduction, () -> reproduction.add(step.paper(), step.figure()))
            .forEach(verdict -> writer.write(Provenance.of(verdict, command)));
      }
    } finally {
      writer.finish();
    }
    if (format == Format.TABLE) {
      console.out().println();
      console.out().println(reproduction.summary());
    }
    if (pageFile.isPresent()) {
      String page = showing("the page", reproduction, () -> reproduction.html(command));
      pageFile.get().write(out -> out.write(page));
    }
    return ExitStatus.OK;
  }

  private <T> T showing(String label, Reproduction reproduction, Supplier<T> work)
      throws InterruptedException {
    Progress progress =
        Progress.show(console, () -> label + ", " + reproduction.finished() + " runs");
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new UsageException(
          "the reproduction ran out of memory: raise the heap, as in JAVA_OPTS=-Xmx8g");
    } finally {
      progress.erase();
    }
  }

  private record Step(Paper paper, Figure figure) {}

  private List<Step> steps() {
    boolean all = paperName.strip().equalsIgnoreCase("all");
    if (all && !numbers.isEmpty()) {
      throw new UsageException("--figure needs one paper, not all");
    }
    return (all ? Papers.ALL : List.of(Papers.named(paperName)))
        .stream()
            .flatMap(paper -> chosenFigures(paper).stream().map(figure -> new Step(paper, figure)))
            .toList();
  }

  private List<Figure> chosenFigures(Paper paper) {
    if (numbers.isEmpty()) {
      return paper.figures();
    }
    return numbers.stream()
        .map(number -> Names.choose("--figure", number, paper.figures(), Figure::number))
        .distinct()
        .toList();
  }
}
