package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The three files of a mesh in Triangle's format. */
record MeshFiles(Path node, Path ele, Path poly) {
  private static final Pattern MEMBER = Pattern.compile("(?i)(.*)\\.(node|ele|poly)(\\.gz)?");

  /** Takes the files' common prefix, or the name of any one of them. */
  static MeshFiles find(Path input) {
    return new MeshFiles(find(input, "node"), find(input, "ele"), find(input, "poly"));
  }

  private static Path find(Path input, String kind) {
    Matcher member = MEMBER.matcher(input.toString());
    boolean named = member.matches();
    if (named && member.group(2).equalsIgnoreCase(kind) && Files.exists(input)) {
      return input;
    }
    // Completion in a shell stops after the dot.
    String prefix = named ? member.group(1) : input.toString().replaceFirst("\\.$", "");
    String upper = kind.toUpperCase(Locale.ROOT);
    for (String suffix : List.of(kind, kind + ".gz", upper, upper + ".gz", upper + ".GZ")) {
      Path file = Path.of(prefix + "." + suffix);
      if (Files.exists(file)) {
        return file;
      }
    }
    throw new UsageException(
        prefix
            + "."
            + kind
            + ": no such file, with or without .gz; a mesh needs a .node, an .ele and a .poly"
            + " file with the same prefix");
  }
}
