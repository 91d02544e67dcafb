package dev.homefree.examples;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A block of Java in a page: a whole class, or statements that declare all they use.
 *
 * @param place the page and offset, as an identifier, so that errors name them
 */
record Snippet(String place, String text) {
  private static final Pattern BLOCK = Pattern.compile("(?s)```java\\R(.*?)```");
  private static final Pattern CLASS = Pattern.compile("(?m)^public (?:final )?class (\\w+)");
  private static final String USUAL_IMPORTS =
      """
      import dev.homefree.*;
      import dev.homefree.collection.*;
      import dev.homefree.machine.*;
      import java.util.*;
      import java.util.concurrent.locks.*;
      """;

  static List<Snippet> in(Path page) throws IOException {
    String name = page.getFileName().toString().replaceAll("\\W", "_");
    return BLOCK
        .matcher(Files.readString(page))
        .results()
        .map(block -> new Snippet(name + "_" + block.start(), block.group(1)))
        .toList();
  }

  boolean isStatements() {
    return !CLASS.matcher(text).find();
  }

  String className() {
    Matcher declared = CLASS.matcher(text);
    return declared.find() ? declared.group(1) : place;
  }

  /** One that shows any imports must show them all. */
  String source() {
    if (!isStatements()) {
      return text;
    }
    String imports = text.lines().filter(Snippet::isImport).collect(joining("\n"));
    return "%s%nclass %s { static void run() throws Exception {%n%s%n}}"
        .formatted(
            imports.isEmpty() ? USUAL_IMPORTS : imports,
            place,
            text.lines().filter(line -> !isImport(line)).collect(joining("\n")));
  }

  private static boolean isImport(String line) {
    return line.startsWith("import ");
  }
}
