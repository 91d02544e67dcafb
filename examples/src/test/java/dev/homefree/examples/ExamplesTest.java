package dev.homefree.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs each example as a user would: in its own JVM, on the module path, with no flags. */
class ExamplesTest {
  private static String outputOf(Class<?> example) throws Exception {
    return Jdk.run(
        "java",
        "--module-path",
        Jdk.locationOf(example) + File.pathSeparator + Jdk.locationOf(ElidedLock.class),
        "--module",
        "dev.homefree.examples/" + example.getName());
  }

  @Test
  void theReadmesSnippetsAreLinesOfAnExample() throws Exception {
    List<String> source =
        Files.readAllLines(Path.of("src/main/java/dev/homefree/examples/Readme.java"));
    List<String> shown =
        Snippet.in(Path.of("../README.md")).stream()
            .flatMap(snippet -> snippet.text().lines())
            .toList();

    assertThat(source).map(String::strip).containsAll(shown);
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
