package dev.homefree.agent.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Prints every section that was found, as the JVM exits. */
public final class Report extends Thread {
  private final String file;

  private Report(String file) {
    super("homefree-report");
    this.file = file;
  }

  /** Arranges for the report to go to the file, or to standard error if its name is empty. */
  public static void printAtExit(String file) {
    Runtime.getRuntime().addShutdownHook(new Report(file));
  }

  @Override
  public void run() {
    String text = text();
    if (!file.isEmpty()) {
      try {
        Files.writeString(Path.of(file), text);
        return;
      } catch (IOException | InvalidPathException e) {
        System.err.println("homefree-agent: cannot write the report to " + file + ": " + e);
      }
    }
    System.err.print(text);
  }

  private static String text() {
    List<Site> sites = new ArrayList<>(Site.registered());
    sites.sort(Comparator.comparing(Site::location));
    StringBuilder text = new StringBuilder("homefree-agent: " + sites.size() + " sections found\n");
    for (Site site : sites) {
      text.append(site.location()).append('\n');
      site.describe().forEach(line -> text.append("    ").append(line).append('\n'));
    }
    return text.toString();
  }
}
