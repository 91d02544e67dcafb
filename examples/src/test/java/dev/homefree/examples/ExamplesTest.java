package dev.homefree.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs each example as a user would: in its own JVM, on the module path, with no flags. */
class ExamplesTest {
  private static String outputOf(Class<?> example) throws Exception {
    String modulePath = locationOf(example) + File.pathSeparator + locationOf(ElidedLock.class);
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--module-path",
                modulePath,
                "--module",
                "dev.homefree.examples/" + example.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(java.waitFor()).as(output).isZero();
    return output;
  }

  private static Path locationOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  @Test
  void theReadmesSnippetsAreCompiledAndRun() throws Exception {
    String source =
        Files.readString(Path.of("src/main/java/dev/homefree/examples/Readme.java"))
            .replaceAll("(?m)^ +", "");
    List<String> snippets =
        Pattern.compile("(?s)```java\\R(.*?)```")
            .matcher(Files.readString(Path.of("../README.md")))
            .results()
            .map(match -> match.group(1))
            .toList();

    assertThat(snippets).isNotEmpty();
    assertThat(source).contains(snippets);
    assertThat(outputOf(Readme.class).strip()).isEqualTo("balance 1, totals [3, 1, 7]");
  }

  @Test
  void theBankBalances() throws Exception {
    assertThat(outputOf(Bank.class))
        .startsWith("total 0, receipts 20000")
        .contains("20,001 sections");
  }

  @Test
  void paymentsSettleAsTheyWouldInOrder() throws Exception {
    assertThat(outputOf(Payments.class))
        .startsWith("turnover 557018, first refused [101, 103, 112]")
        .contains("20,000 iterations");
  }

  @Test
  void falseSharingIsReported() throws Exception {
    assertThat(outputOf(FalseSharing.class)).containsPattern("0x\\w+ +0 +1 +0  hits, misses");
  }

  @Test
  void aUsersLockElidesAndFallsBack() throws Exception {
    assertThat(outputOf(OwnerIdLock.class).strip())
        .isEqualTo("counter 2, Statistics[sections={BUFFERED=1, LOCKED=1}, aborts={CAPACITY=1}]");
  }
}
