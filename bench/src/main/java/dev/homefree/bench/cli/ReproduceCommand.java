package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Reproduction;
import dev.homefree.bench.papers.Scale;
import dev.homefree.bench.papers.Verdict;
import dev.homefree.bench.report.Format;
import dev.homefree.bench.report.RowWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Run a paper's experiments on the simulated clock, and judge its claims.",
    sortOptions = false)
final class ReproduceCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PAPER", description = "What to reproduce; see 'list'.")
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
      description = "Seeds the data, the operations and the machines. Default: 1.")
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

  private final Console console;

  ReproduceCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws InterruptedException {
    Paper paper = Papers.named(paperName);
    List<Figure> figures = chosenFigures(paper);
    Format format = Names.parse("--format", formatName, Format.class);
    var lab = new Lab(seed, Names.parse("--scale", scaleName, Scale.class));
    Optional<OutputFile> pageFile = OutputFile.check("--html", html);

    var reproduction = new Reproduction(paper, lab);
    RowWriter writer = format.newWriter(console.out());
    try {
      for (int done = 0; done < figures.size() && !console.out().checkError(); done++) {
        Figure figure = figures.get(done);
        String label = Progress.bar(done, figures.size()) + " figure " + figure.number();
        Progress progress = Progress.show(console, () -> label + ", " + lab.finished() + " runs");
        List<Verdict> verdicts;
        try {
          verdicts = reproduction.add(figure);
        } catch (OutOfMemoryError e) {
          throw new UsageException(
              "figure "
                  + figure.number()
                  + " ran out of memory: raise the heap, as in JAVA_OPTS=-Xmx8g");
        } finally {
          progress.erase();
        }
        verdicts.forEach(writer::write);
      }
    } finally {
      writer.finish();
    }
    if (format == Format.TABLE) {
      console.out().println();
      console.out().println(reproduction.summary());
    }
    pageFile.ifPresent(file -> file.write(out -> out.write(reproduction.html())));
    return ExitStatus.OK;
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
