package dev.homefree.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import java.io.File;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Java in the README and the manual works as it is shown. */
class ManualTest {
  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void everySnippetCompilesAndRuns(@TempDir Path folder) throws Exception {
    List<Snippet> snippets = new ArrayList<>(Snippet.in(Path.of("../README.md")));
    try (DirectoryStream<Path> pages = Files.newDirectoryStream(Path.of("../docs"), "*.md")) {
      for (Path page : pages) {
        snippets.addAll(Snippet.in(page));
      }
    }
    String classPath = Jdk.locationOf(ElidedLock.class) + File.pathSeparator + folder;
    List<String> arguments = new ArrayList<>(List.of("-encoding", "UTF-8", "-cp", classPath));
    for (Snippet snippet : snippets) {
      arguments.add(write(folder, snippet.className(), snippet.source()));
    }
    arguments.add(write(folder, "Main", mainThatRuns(snippets)));

    assertThat(snippets).anyMatch(Snippet::isStatements).anyMatch(any -> !any.isStatements());
    Jdk.run("javac", arguments.toArray(String[]::new));
    assertThat(Jdk.run("java", "-cp", classPath, "Main")).endsWith("all ran");
  }

  private static String write(Path folder, String className, String source) throws Exception {
    return Files.writeString(folder.resolve(className + ".java"), source).toString();
  }

  private static String mainThatRuns(List<Snippet> snippets) {
    return snippets.stream()
        .filter(Snippet::isStatements)
        .map(snippet -> snippet.className() + ".run();")
        .collect(
            joining(
                "\n",
                "class Main { public static void main(String[] args) throws Exception {",
                "System.out.print(\"all ran\"); }}"));
  }
}
