package dev.homefree.bench.papers;

import dev.homefree.bench.report.picture.Page;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The findings of one or more papers, gathered figure by figure over several seeds and a longer
 * run.
 */
public final class Reproduction {
  private static final int SEEDS = 5;
  private static final int LONGER = 4;

  /** The pictures are the first seed's. */
  private record Part(Paper paper, Figure figure, List<Verdict> verdicts, Findings first) {}

  private final List<Lab> seeds;
  private final Lab longer;
  private final List<Part> parts = new ArrayList<>();

  /** At the small scale there is one seed, and no longer run. */
  public Reproduction(long firstSeed, Scale scale) {
    seeds =
        IntStream.range(0, scale.pick(SEEDS, 1))
            .mapToObj(index -> new Lab(firstSeed + index, scale))
            .toList();
    longer = scale.pick(new Lab(firstSeed, scale, LONGER), seeds.get(0));
  }

  /** How many experiments have finished. Any thread may ask. */
  public int finished() {
    return Stream.concat(seeds.stream(), Stream.of(longer))
        .distinct()
        .mapToInt(Lab::finished)
        .sum();
  }

  /** Reproduces one more figure, and returns the verdicts on its claims. */
  public List<Verdict> add(Paper paper, Figure figure) {
    List<Findings> bySeed = seeds.stream().map(figure::reproduce).toList();
    List<Claim> longerClaims = figure.reproduce(longer).claims();
    List<Verdict> verdicts =
        IntStream.range(0, longerClaims.size())
            .mapToObj(
                index ->
                    new Verdict(
                        paper.name(),
                        figure.number(),
                        bySeed.stream()
                            .map(found -> found.claims().get(index))
                            .reduce(Claim::and)
                            .orElseThrow(),
                        longerClaims.get(index)))
            .toList();
    parts.add(new Part(paper, figure, verdicts, bySeed.get(0)));
    return verdicts;
  }

  public String summary() {
    List<Verdict> counted = verdicts(verdict -> !verdict.is(Claim.Role.CALIBRATION));
    List<Verdict> central = verdicts(verdict -> verdict.is(Claim.Role.CENTRAL));
    long first = seeds.get(0).seed();
    return "%s of %s claims hold with %s, calibrations aside. %s of %s central ones are right in direction. docs/reproductions.md says how they are judged, and why some do not hold."
        .formatted(
            counted.stream().filter(Verdict::holds).count(),
            counted.size(),
            seeds.size() == 1
                ? "seed " + first
                : "seeds "
                    + first
                    + " to "
                    + (first + seeds.size() - 1)
                    + " and in a run "
                    + LONGER
                    + " times as long",
            central.stream().filter(Verdict::direction).count(),
            central.size());
  }

  private List<Verdict> verdicts(Predicate<Verdict> wanted) {
    return parts.stream().flatMap(part -> part.verdicts().stream()).filter(wanted).toList();
  }

  /** Draws the page, which may run more experiments. */
  public String html(String command) {
    List<Paper> papers = parts.stream().map(Part::paper).distinct().toList();
    var page =
        new Page(
            "Homefree reproduces "
                + (papers.size() == 1 ? papers.get(0).name() : papers.size() + " papers"));
    page.paragraph("Made by: " + command);
    page.paragraph(summary());
    List<Verdict> central = verdicts(verdict -> verdict.is(Claim.Role.CENTRAL));
    if (!central.isEmpty()) {
      page.table(central);
    }
    for (Paper paper : papers) {
      page.heading(paper.name());
      page.paragraph(paper.citation() + " " + paper.setup());
      parts.stream().filter(part -> part.paper().equals(paper)).forEach(part -> draw(part, page));
    }
    return page.html();
  }

  private static void draw(Part part, Page page) {
    page.subheading("Figure " + part.figure().number() + ": " + part.figure().title());
    page.table(part.verdicts());
    page.pictures(part.first().pictures().get());
  }
}
