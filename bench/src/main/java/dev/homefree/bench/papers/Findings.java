package dev.homefree.bench.papers;

import dev.homefree.bench.report.picture.Picture;
import java.util.List;
import java.util.function.Supplier;

/**
 * What came of reproducing a figure.
 *
 * @param pictures asked for only if there is to be a page, since they may need experiments of their
 *     own
 */
public record Findings(List<Claim> claims, Supplier<List<? extends Picture>> pictures) {}
