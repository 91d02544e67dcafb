package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.own.UserCode;
import dev.homefree.bench.run.BarrierProblem;
import dev.homefree.bench.run.Length;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.CommitKind;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockChoice;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.bench.run.scheme.SchemeChoice;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Problem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import dev.homefree.bench.workload.micro.collections.TreeKind;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.RetryPolicy;
import dev.homefree.machine.Scheme;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code run} that say what to measure, and the trials that they multiply to. */
final class TrialOptions {
  private static final int MAX_THREADS = 1024;
  private static final int MAX_SECONDS = 86_400;
  private static final int DEFAULT_UPDATES = 20;
  private static final double DEFAULT_SECONDS = 2;
  private static final long DEFAULT_SIMULATED_OPERATIONS = 20_000;

  @Option(
      names = "--scheme",
      split = ",",
      paramLabel = "NAME",
      description =
          "How sections or loops run; see 'list'. Or your own retry policy. Default: adaptive; simulated, hle-scm or tls; for stencil, speculative.")
  @Nullable List<String> schemes;

  @Option(
      names = "--commit",
      split = ",",
      paramLabel = "NAME",
      description = "How bulk commits: arbiter (default), scalablebulk or bulkcommit.")
  @Nullable List<String> commits;

  @Option(
      names = "--lock",
      split = ",",
      paramLabel = "NAME",
      description = "The base lock of schemes on a machine, which may be your own. Default: ttas.")
  List<String> locks = List.of("ttas");

  @Option(names = "--threads", split = ",", paramLabel = "N", description = "Default: 2.")
  List<Integer> threads = List.of(2);

  @Option(
      names = "--size",
      split = ",",
      paramLabel = "N",
      description =
          "Keys in a set (default: 2048), a maze's side (128), a stencil's (64), or a loop's data.")
  @Nullable List<Integer> sizes;

  @Option(
      names = "--updates",
      split = ",",
      paramLabel = "PERCENT",
      description = "Operations that insert or delete. Default: 20.")
  @Nullable List<Integer> updates;

  @Option(
      names = "--work",
      paramLabel = "ROUNDS",
      description = "Rounds of xorshift inside each section or iteration. Default: 0.")
  @Nullable Integer work;

  @Option(names = "--seconds", paramLabel = "S", description = "Length of a run. Default: 2.")
  @Nullable Double seconds;

  @Option(
      names = "--ops",
      paramLabel = "N",
      description = "Length of a run, in operations over all threads, or iterations of a loop.")
  @Nullable Long operations;

  @Option(
      names = "--epoch-size",
      paramLabel = "N",
      description = "Iterations in each epoch of a loop. Default: self-tuning, or 1 for tls.")
  @Nullable Integer epochSize;

  @Mixin final HardwareOptions hardware = new HardwareOptions();

  @Option(
      names = "--tree",
      paramLabel = "NAME",
      description = "rbtree's algorithm: frugal (default), or textbook (on a simulated xeon).")
  @Nullable String tree;

  @Option(
      names = "--simulate",
      description = "Run on a deterministic simulated clock, for 20,000 operations by default.")
  boolean simulate;

  @Option(
      names = "--seed",
      split = ",",
      paramLabel = "N",
      description = "Seeds the data, the operations and the machine. Default: 1.")
  List<Long> seeds = List.of(1L);

  @Option(names = "--input", paramLabel = "FILE", description = "The workload's input file.")
  @Nullable Path input;

  Arguments arguments = Arguments.NONE;

  /** An input is read once for all the trials that can share it. */
  private final Map<Settings, Problem> loaded = new LinkedHashMap<>();

  /** Checks every option and reads the input, so that no mistake shows up halfway through. */
  List<Trial> trials(Workload workload, UserCode code, boolean report, int timelineSpans) {
    Clock clock = simulate ? new Clock(true, timelineSpans) : Clock.REAL;
    if (epochSize != null) {
      UsageException.checkRange("--epoch-size", epochSize, 1, LoopScheme.MAX_EPOCH_SIZE);
    }
    for (int count : nonEmpty("--threads", threads)) {
      if (simulate) {
        UsageException.checkRange(
            "--threads with --simulate", count, 1, Clock.MAX_SIMULATED_THREADS);
      }
      UsageException.checkRange("--threads", count, 1, MAX_THREADS);
    }
    Length requested = length();
    if (input != null
        && nonEmpty("--seed", seeds).size() > 1
        && input.toFile().exists()
        && !input.toFile().isFile()) {
      throw new UsageException(
          "--input is read for each --seed, so it must be a file and not a pipe");
    }
    List<Hardware> machines = hardware.combinations();
    var trials = new LinkedHashSet<Trial>();
    for (Shape shape : shapes(workload, machines.get(0))) {
      for (int count : threads) {
        for (Hardware machine : machines) {
          for (SchemeChoice scheme :
              schemesFor(workload, load(workload, shape, machine, seeds.get(0)), machine, code)) {
            for (long seed : seeds) {
              Problem problem = load(workload, shape, machine, seed);
              trials.add(
                  new Trial(
                      workload.commandName(),
                      problem,
                      scheme,
                      scheme.threadsFor(count),
                      problem.isFinite() ? Length.UNLIMITED : requested,
                      seed,
                      report,
                      clock));
            }
          }
        }
      }
    }
    trials.forEach(Trial::checkSettings);
    return List.copyOf(trials);
  }

  /** The options that were given but mean nothing to the trials. */
  List<String> ignoredBy(List<Trial> trials) {
    Problem problem = trials.get(0).problem();
    var ignored = new ArrayList<String>();
    for (String key : hardware.values().keySet()) {
      if (!simulate && key.startsWith("cost.")) {
        ignored.add("--set " + key + " without --simulate");
      } else if (trials.stream().noneMatch(trial -> trial.settings().containsKey(key))) {
        ignored.add("--set " + key + " under these schemes");
      }
    }
    if (updates != null && !problem.parameters().containsKey("updates")) {
      ignored.add("--updates");
    }
    if (work != null && !problem.parameters().containsKey("work")) {
      ignored.add("--work");
    }
    if (seconds != null && problem.isFinite()) {
      ignored.add("--seconds");
    }
    if (operations != null && !problem.takesOperations()) {
      ignored.add("--ops");
    }
    if (epochSize != null && !(problem instanceof LoopProblem)) {
      ignored.add("--epoch-size");
    }
    if (tree != null && !problem.parameters().containsKey("tree")) {
      ignored.add("--tree");
    }
    return ignored;
  }

  private Set<SchemeChoice> schemesFor(
      Workload workload, Problem problem, Hardware machine, UserCode code) {
    var distinct = new LinkedHashSet<SchemeChoice>();
    for (String scheme : schemeNames(problem)) {
      for (String lock : nonEmpty("--lock", locks)) {
        LockChoice base =
            code.<LockChoice>choose(
                lock,
                () -> Names.parse("--lock", lock, LockKind.class),
                LockChoice.Own::new,
                BaseLock.class);
        for (CommitKind commit : commitKinds()) {
          SchemeChoice choice;
          if (problem instanceof LoopProblem) {
            choice = LoopScheme.parse(scheme, epochSize, machine);
          } else if (problem instanceof BarrierProblem) {
            choice = Synchronization.parseForBarrier(workload.commandName(), scheme, machine);
          } else {
            choice =
                code.choose(
                    scheme,
                    () -> Synchronization.parse(scheme, base, machine, commit),
                    type -> new Synchronization.OwnPolicy(type, base, machine.alone()),
                    RetryPolicy.class);
          }
          distinct.add(simulate ? simulated(choice, machine) : choice);
        }
      }
    }
    return distinct;
  }

  private List<CommitKind> commitKinds() {
    if (commits == null) {
      return List.of(CommitKind.ARBITER);
    }
    return nonEmpty("--commit", commits).stream()
        .map(name -> Names.choose("--commit", name, CommitKind.OF_BULK, Names::of))
        .toList();
  }

  private List<String> schemeNames(Problem problem) {
    if (schemes != null) {
      return nonEmpty("--scheme", schemes);
    }
    if (problem instanceof BarrierProblem) {
      return List.of(Names.of(Scheme.SPECULATIVE));
    }
    String simulated = problem instanceof LoopProblem ? "tls" : "hle-scm";
    return List.of(simulate ? simulated : "adaptive");
  }

  private SchemeChoice simulated(SchemeChoice choice, Hardware machine) {
    return choice
        .simulatedOn(machine)
        .orElseThrow(
            () ->
                new UsageException(
                    "--scheme "
                        + choice.schemeName()
                        + " cannot be used with --simulate: it has no machine"));
  }

  /** Null unless it was asked for, or some row is on a machine: all rows have the same columns. */
  private @Nullable TreeKind treeKind(Hardware machine) {
    if (tree != null) {
      return Names.parse("--tree", tree, TreeKind.class);
    }
    if (simulate) {
      // The tree that was measured on that processor conflicts as the textbook's does.
      return machine.base().equals("xeon") ? TreeKind.TEXTBOOK : TreeKind.FRUGAL;
    }
    boolean onMachine =
        schemes != null
            && schemes.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .anyMatch(Synchronization.machineSchemeNames()::contains);
    return onMachine ? TreeKind.FRUGAL : null;
  }

  private record Shape(@Nullable Integer size, int updates) {}

  private List<Shape> shapes(Workload workload, Hardware machine) {
    var shapes = new ArrayList<Shape>();
    for (int index = 0; index < (sizes == null ? 1 : nonEmpty("--size", sizes).size()); index++) {
      for (int percent :
          updates == null ? List.of(DEFAULT_UPDATES) : nonEmpty("--updates", updates)) {
        var shape = new Shape(sizes == null ? null : sizes.get(index), percent);
        shapes.add(shape);
        if (!load(workload, shape, machine, nonEmpty("--seed", seeds).get(0))
            .parameters()
            .containsKey("updates")) {
          break; // The rest would be the same, and a piped input cannot be read again.
        }
      }
    }
    return shapes;
  }

  private Problem load(Workload workload, Shape shape, Hardware machine, long seed) {
    TreeKind kind = treeKind(machine);
    return loaded.computeIfAbsent(
        new Settings(
            shape.size(),
            shape.updates(),
            Objects.requireNonNullElse(work, 0),
            operations,
            seed,
            input,
            workload == SetWorkload.RBTREE ? kind : null,
            arguments),
        workload::load);
  }

  private Length length() {
    if (simulate && seconds != null) {
      throw new UsageException(
          "--seconds cannot be used with --simulate: give the length in --ops");
    }
    if (simulate && operations == null) {
      return Length.ofOperations(DEFAULT_SIMULATED_OPERATIONS);
    }
    if (operations == null) {
      double time = Objects.requireNonNullElse(seconds, DEFAULT_SECONDS);
      if (!(time > 0 && time <= MAX_SECONDS)) {
        throw new UsageException(
            "--seconds must be above 0 and at most " + MAX_SECONDS + ", not " + time);
      }
      return Length.of(Duration.ofNanos(Math.round(time * 1e9)));
    }
    if (seconds != null) {
      throw new UsageException("--seconds and --ops cannot be used together");
    }
    if (operations < 1) {
      throw new UsageException("--ops must be at least 1, not " + operations);
    }
    return Length.ofOperations(operations);
  }

  static <T> List<T> nonEmpty(String option, List<T> values) {
    if (values.isEmpty()) {
      throw new UsageException(option + " needs at least one value");
    }
    return values;
  }
}
