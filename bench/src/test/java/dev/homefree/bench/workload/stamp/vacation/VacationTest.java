package dev.homefree.bench.workload.stamp.vacation;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VacationTest {
  private static final Map<String, String> TINY =
      Map.of("contention", "high", "relations", "32", "tasks", "500", "user-tasks", "70");

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "reentrant", "hle-scm", "slr"})
  void isRightOnRealThreads(String scheme) throws InterruptedException {
    Measurement measured = Runs.verified(tiny(), scheme, Clock.REAL);

    assertThat(measured.operations()).isEqualTo(500);
    assertThat((Long) measured.result().get("cancelled")).isPositive();
    assertThat(measured.sections().speculative() + measured.sections().nonSpeculative())
        .isEqualTo(measured.operations());
  }

  @ParameterizedTest
  @ValueSource(strings = {"hle-scm", "slr"})
  void simulatesTheSameRunTwice(String scheme) throws InterruptedException {
    assertThat(Runs.verified(tiny(), scheme, Clock.SIMULATED))
        .isEqualTo(Runs.verified(tiny(), scheme, Clock.SIMULATED));
  }

  @ParameterizedTest
  @CsvSource({"relations,2097153", "tasks,0", "queries,1025", "query-range,0", "user-tasks,101"})
  void refusesAValuePastItsLimit(String option, String value) {
    assertThatThrownBy(
            () -> new Vacation().load(Settings.of(Map.of("preset", "full", option, value), 1)))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--" + option);
  }

  @Test
  void refusesSize() {
    assertThatThrownBy(() -> new Vacation().load(new Settings(8, 0, 0, null, 1, null)))
        .hasMessageContaining("--size does not apply");
  }

  @Test
  void reservesTheDearestItemOnceAndKeepsItsFlight() {
    Tx tx = Tx.plain();
    var agency = new Agency();
    Agency.Item[] items = {new Agency.Item(Kind.FLIGHT, 0), new Agency.Item(Kind.FLIGHT, 1)};
    agency.update(
        tx,
        new Agency.Change[] {
          new Agency.Change(items[0], true, 50), new Agency.Change(items[1], true, 90)
        });
    Agency.Change[] withdrawal = {new Agency.Change(items[1], false, 0)};

    assertThat(agency.reserve(tx, 7, items)).isEqualTo(new Receipt(1, 0, 90, 0));
    assertThat(agency.reserve(tx, 7, items)).isEqualTo(Receipt.NOTHING);
    assertThat(agency.update(tx, withdrawal)).isEqualTo(Receipt.NOTHING);
    assertThat(agency.checkOut(tx, 7)).isEqualTo(new Receipt(0, 1, -90, 0));
    assertThat(agency.update(tx, withdrawal).units()).isEqualTo(-100);
    assertThat(agency.table(Kind.FLIGHT).containsKey(tx, 1)).isFalse();
  }

  @Test
  void rejectsBooksThatDoNotBalance() {
    Tx tx = Tx.plain();
    var job = new VacationJob(new Vacation.Season(4, 1, 1, 100, 100, 1), new Guard.Sequential());
    Stock stock = requireNonNull(job.agency.table(Kind.CAR).get(tx, 2));
    job.verify();

    stock.supply(tx, 1);
    assertThatThrownBy(job::verify).hasMessageContaining("units of stock");
    stock.use(tx, 1);
    assertThatThrownBy(job::verify).hasMessageContaining("car 2 has 1 used");
    requireNonNull(job.agency.customers.get(tx, 0)).add(tx, Kind.CAR, 2, 50);
    assertThatThrownBy(job::verify).hasMessageContaining("reservations: the tables have 1");
    job.agency.table(Kind.CAR).remove(tx, 2);
    assertThatThrownBy(job::verify).hasMessageContaining("not in its table");
  }

  private static LockProblem tiny() {
    return new Vacation().load(Settings.of(TINY, 1));
  }
}
