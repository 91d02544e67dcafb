package dev.homefree.bench.cli;

import dev.homefree.bench.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The other modules' jars, which the launcher builds and names in system properties. */
enum BuiltJar {
  STRESS("homefree.stress.jar", "the jcstress jar is missing: './homefree stress' builds it"),
  AGENT("homefree.agent.jar", "the agent's jar is missing: './homefree bench --agent' builds it");

  private final String property;
  private final String ifMissing;

  BuiltJar(String property, String ifMissing) {
    this.property = property;
    this.ifMissing = ifMissing;
  }

  Path locate() {
    Path jar = Path.of(System.getProperty(property, "")).toAbsolutePath();
    if (!Files.isRegularFile(jar)) {
      throw new UsageException(ifMissing);
    }
    return jar;
  }
}
