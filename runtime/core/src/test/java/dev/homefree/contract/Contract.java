package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import dev.homefree.testing.Subject;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The base of the suites that every lock must pass, whatever its engine and scheme. */
@ParameterizedClass(name = "{0}")
@MethodSource("dev.homefree.testing.Subject#all")
abstract class Contract {
  @Parameter Subject subject;

  final TxLong x = new TxLong("x", 0);
  final TxLong y = new TxLong("y", 0);
  Subject.Fixture fixture;
  ElidedLock lock;

  @BeforeEach
  void createLock() {
    fixture = subject.factory().get();
    lock = fixture.lock();
  }

  @AfterEach
  void nothingStaysHeld() {
    for (ElidedLock each : List.of(lock, fixture.other())) {
      Actor.elsewhere(
          () -> {
            assertThat(each.tryLock()).as("%s is free", each).isTrue();
            each.unlock();
          });
    }
  }

  static void increment(Tx tx, TxLong cell) {
    cell.set(tx, cell.get(tx) + 1);
  }

  static long valueOf(TxLong cell) {
    return cell.get(Tx.plain());
  }

  void incrementBoth(Tx tx) {
    increment(tx, x);
    increment(tx, y);
  }

  /** Returns an intruder that commits {@code body} in a section of its own. */
  Intruder intruder(Consumer<Tx> body) {
    return new Intruder(() -> lock.run(body));
  }

  /** Runs {@code body} between {@code lock()} and {@code unlock()}. */
  void holding(Consumer<Tx> body) {
    lock.lock();
    try {
      body.accept(fixture.holderTx().get());
    } finally {
      lock.unlock();
    }
  }

  /** A lock that does not elide would block the intruder instead. */
  void assertAbortedOnceIfEliding() {
    if (subject.hasSafeOwner()) {
      // There it is the intruder that speculates, and it is squashed only if the body touches its
      // data afterwards.
      assertThat(lock.statistics().sections(SectionPath.LOCKED)).isPositive();
      return;
    }
    assertThat(lock.statistics().aborts()).isEqualTo(subject.elides() ? 1 : 0);
  }
}
