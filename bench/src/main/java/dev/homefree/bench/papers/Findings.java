package dev.homefree.bench.papers;

import dev.homefree.bench.report.picture.Picture;
import java.util.List;

/** What came of reproducing a figure. */
public record Findings(List<Claim> claims, List<? extends Picture> pictures) {}
