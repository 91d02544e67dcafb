package dev.homefree.bench.papers;

import dev.homefree.bench.report.picture.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A paper's findings, gathered figure by figure. */
public final class Reproduction {
  private final Paper paper;
  private final Lab lab;
  private final Map<Figure, Findings> findings = new LinkedHashMap<>();
  private final List<Verdict> verdicts = new ArrayList<>();

  public Reproduction(Paper paper, Lab lab) {
    this.paper = paper;
    this.lab = lab;
  }

  /** Reproduces one more figure, and returns the verdicts on its claims. */
  public List<Verdict> add(Figure figure) {
    Findings found = figure.reproduce(lab);
    findings.put(figure, found);
    List<Verdict> added =
        found.claims().stream()
            .map(claim -> new Verdict(paper.name(), figure.number(), claim))
            .toList();
    verdicts.addAll(added);
    return added;
  }

  public String summary() {
    long held = verdicts.stream().filter(verdict -> verdict.claim().holds()).count();
    return held
        + " of "
        + verdicts.size()
        + " claims hold with seed "
        + lab.seed()
        + ". docs/reproductions.md says how they are judged, and why some do not.";
  }

  public String html() {
    var page = new Page("Homefree reproduces " + paper.name());
    page.paragraph(paper.citation() + " " + paper.setup());
    page.paragraph(summary());
    page.table(verdicts);
    findings.forEach(
        (figure, found) -> {
          page.heading("Figure " + figure.number() + ": " + figure.title());
          found.pictures().forEach(page::picture);
        });
    return page.html();
  }
}
