package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetryPolicyTest {
  private final Machine machine = Machine.builder().profile(Profile.ideal()).build();
  private final TxLong counter = new TxLong(0);

  private void incrementAfterAborts(ElidedLock lock, int aborts) {
    IntStream.range(0, aborts).forEach(abort -> machine.cpu().injectAbort(AbortCause.CAPACITY, 1));
    lock.run(tx -> counter.set(tx, counter.get(tx) + 1));
  }

  @Test
  void thePolicyDecidesAfterEachAbort() {
    List<String> asked = new ArrayList<>();
    ElidedLock lock =
        machine.newRetryingLock(
            (cpu, aborts, last) -> {
              asked.add(aborts + " " + last.cause());
              return aborts < 3 ? RetryPolicy.Decision.QUEUE : RetryPolicy.Decision.LOCK;
            },
            BaseLock.mcs());
    incrementAfterAborts(lock, 2);
    assertThat(lock.statistics().speculative()).isEqualTo(1);
    incrementAfterAborts(lock, 3);
    assertThat(lock.statistics().nonSpeculative()).isEqualTo(1);
    assertThat(asked)
        .containsExactly("1 CAPACITY", "2 CAPACITY", "1 CAPACITY", "2 CAPACITY", "3 CAPACITY");
    assertThat(counter.get(Tx.plain())).isEqualTo(2);
  }

  @Test
  void aPolicyThatThrowsLeavesNoLockHeld() {
    ElidedLock lock =
        machine.newRetryingLock(
            (cpu, aborts, last) -> aborts == 1 ? RetryPolicy.Decision.QUEUE : null, BaseLock.mcs());
    assertThatThrownBy(() -> incrementAfterAborts(lock, 2)).hasMessageContaining("retry policy");
    CompletableFuture.runAsync(() -> incrementAfterAborts(lock, 1)).join();
    assertThat(counter.get(Tx.plain())).isEqualTo(1);
  }
}
