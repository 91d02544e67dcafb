package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Woven locks under abuse: a few rounds in the ordinary build, and 20 minutes under -Psoak. */
class SoakIT {
  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void invariantsHoldAndMemoryStaysFlat() {
    Run run =
        Jdk.CURRENT.tool(
            "java",
            List.of(
                "-Xmx32m",
                // These locks change hands too seldom to turn hot by themselves.
                "-javaagent:" + Jdk.AGENT + "=include=programs,report,warmup=0",
                // The short run ends before a lock that is left to itself would be elided.
                Jdk.SOAK_SECONDS == 0 ? Jdk.pinning("POLLING") : "-ea",
                "-cp",
                System.getProperty("java.class.path"),
                "programs.Soak",
                String.valueOf(Jdk.SOAK_SECONDS)));

    System.out.print(run.output());
    assertThat(run.output()).startsWith("flat");
    assertThat(run.count("Soak.guarded", "elided")).isPositive();
    assertThat(run.count("Soak.monitored", "elided")).isPositive();
  }
}
