package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a mesh in Triangle's format.
 *
 * @param poly null if there is none
 */
record MeshFiles(Path node, Path ele, @Nullable Path poly) {
  private static final Pattern MEMBER = Pattern.compile("(?i)(.*)\\.(node|ele|poly)(\\.gz)?");

  /** Takes the files' common prefix, or the name of any one of them. */
  static MeshFiles find(Path input) {
    boolean namesPoly = input.toString().matches("(?i).*\\.poly(\\.gz)?");
    return new MeshFiles(
        require(input, "node"),
        require(input, "ele"),
        namesPoly ? require(input, "poly") : find(input, "poly").orElse(null));
  }

  private static Path require(Path input, String kind) {
    return find(input, kind)
        .orElseThrow(
            () ->
                new UsageException(
                    prefixOf(input)
                        + "."
                        + kind
                        + ": no such file, with or without .gz; a mesh is a .node, an .ele and perhaps a .poly file with the same prefix"));
  }

  private static Optional<Path> find(Path input, String kind) {
    Matcher member = MEMBER.matcher(input.toString());
    if (member.matches() && member.group(2).equalsIgnoreCase(kind) && Files.exists(input)) {
      return Optional.of(input);
    }
    String upper = kind.toUpperCase(Locale.ROOT);
    return Stream.of(kind, kind + ".gz", upper, upper + ".gz", upper + ".GZ")
        .map(suffix -> Path.of(prefixOf(input) + "." + suffix))
        .filter(Files::exists)
        .findFirst();
  }

  private static String prefixOf(Path input) {
    Matcher member = MEMBER.matcher(input.toString());
    // Completion in a shell stops after the dot.
    return member.matches() ? member.group(1) : input.toString().replaceFirst("\\.$", "");
  }
}
