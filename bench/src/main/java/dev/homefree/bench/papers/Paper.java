package dev.homefree.bench.papers;

import java.util.List;

/**
 * What {@code reproduce} can be asked for.
 *
 * @param name its command-line name
 * @param setup what was simulated, in a sentence or two
 */
public record Paper(String name, String citation, String setup, List<Figure> figures) {}
