package dev.homefree.bench.reproduce;

import dev.homefree.bench.picture.Picture;
import java.util.List;

/** What came of reproducing a figure. */
public record Findings(List<Claim> claims, List<? extends Picture> pictures) {}
