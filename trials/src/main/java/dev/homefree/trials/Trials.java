package dev.homefree.trials;

import dev.homefree.trials.plain.Nothing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints the manual's tables. Each figure is the median of interleaved JVMs. */
public final class Trials {
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final int THREADS = Integer.getInteger("threads", 2);

  /** Each with the folder of the release that its maintainers fixed, if there is one. */
  private record Trial(String name, String load, @Nullable String fixed) {}

  private static final List<Trial> LIBRARIES =
      List.of(
          new Trial("Avro 1.8.2", "library.AvroSchema", "avro"),
          new Trial("Felix SCR 2.1.24", "library.FelixDictionary", null),
          new Trial("Gson 2.6.2", "library.GsonWriter", "gson"),
          new Trial("Jackson 2.9.10", "library.JacksonSubtypes", "jackson"),
          new Trial("JsonPath 2.6.0", "library.JsonPathReader", null),
          new Trial("Spectator 1.5.4", "library.SpectatorCounters", "spectator"),
          new Trial("Spring 5.2.6", "library.SpringBeans", "spring"),
          new Trial("Togglz 2.2.0", "library.TogglzFeatures", "togglz"));

  private static final List<Trial> APPLICATIONS =
      List.of(
          new Trial("Jetty", "application.WebServer", null),
          new Trial("H2", "application.Database", null),
          new Trial("Lucene", "application.Search", null));

  private static final List<Trial> WRITERS =
      List.of(
          new Trial("Router", "plain.Router", null), new Trial("TreeMap", "plain.OrderBook", null));

  private Trials() {}

  private static void throughput(List<Trial> trials, int threads, int seconds) throws Exception {
    System.out.println(
        "| Thousands a second | As released | With the agent | Gain | Fixed by hand |\n|---|---|---|---|---|");
    for (Trial trial : trials) {
      List<String> plain = Jvm.driving("lib", trial.load(), threads, "time", seconds);
      List<List<String>> variants = new ArrayList<>(List.of(plain, Jvm.withAgent(plain)));
      if (trial.fixed() != null) {
        variants.add(Jvm.driving("fixed/" + trial.fixed(), trial.load(), threads, "time", seconds));
      }
      double[] rates = medians(variants, result -> Double.parseDouble(result.out()) / 1000);
      String fixed = rates.length > 2 ? String.format(Locale.ROOT, "%,.1f", rates[2]) : "none";
      System.out.printf(
          Locale.ROOT,
          "| %s | %,.1f | %,.1f | %.2f | %s |%n",
          trial.name(),
          rates[0],
          rates[1],
          rates[1] / rates[0],
          fixed);
    }
  }

  private static void overheads() throws Exception {
    System.out.println("| Milliseconds | Without | With the agent |\n|---|---|---|");
    duration(
        "Start-up",
        List.of("-cp", Jvm.TARGET.resolve("classes").toString(), Nothing.class.getName()));
    List<String> javac =
        new ArrayList<>(
            List.of(
                "-m",
                "jdk.compiler/com.sun.tools.javac.Main",
                "-nowarn",
                "-proc:none",
                "-d",
                Jvm.TARGET.resolve("javac").toString(),
                "-p",
                Jvm.TARGET.resolve("lib/jspecify.jar").toString()));
    try (Stream<Path> files = Files.walk(Jvm.PROJECT.resolve("runtime/core/src/main/java"))) {
      files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(javac::add);
    }
    duration("javac, on the library", javac);
  }

  private static void duration(String name, List<String> plain) throws Exception {
    double[] millis =
        medians(List.of(plain, Jvm.withAgent(plain)), result -> 1000 * result.seconds());
    System.out.printf(Locale.ROOT, "| %s | %,.0f | %,.0f |%n", name, millis[0], millis[1]);
  }

  private static double[] medians(List<List<String>> variants, ToDoubleFunction<Jvm.Result> figure)
      throws Exception {
    double[][] figures = new double[variants.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int variant = 0; variant < variants.size(); variant++) {
        figures[variant][round] = figure.applyAsDouble(Jvm.run(variants.get(variant)));
      }
    }
    return Stream.of(figures)
        .mapToDouble(each -> DoubleStream.of(each).sorted().toArray()[ROUNDS / 2])
        .toArray();
  }

  public static void main(String[] args) throws Exception {
    switch (args.length == 1 && ROUNDS > 0 && THREADS > 0 ? args[0] : "") {
      case "libraries" -> throughput(LIBRARIES, THREADS, 2);
      case "applications" -> throughput(APPLICATIONS, 2 * THREADS, 6);
      case "writers" -> throughput(WRITERS, THREADS, 4);
      case "overheads" -> overheads();
      default -> {
        System.err.println(
            "usage: java [-Drounds=3] [-Dthreads=2] -jar trials.jar libraries|applications|writers|overheads");
        System.exit(2);
      }
    }
  }
}
