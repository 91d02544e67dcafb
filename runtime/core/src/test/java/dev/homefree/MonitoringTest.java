package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.testing.Actor;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Snapshots, the report, Flight Recorder events and the MXBean. */
class MonitoringTest {
  private final ElidedLock lock = new ElidedLock().named("orders, \"new\"");
  private final TxLong x = new TxLong(0);

  private void runHopelessSection() {
    lock.run(
        tx -> {
          if (tx.isSpeculative()) {
            tx.abort(0);
          }
        });
  }

  @Test
  void aSnapshotDoesNotChangeAndCanBeSubtracted() {
    lock.run(x::get);
    Statistics before = lock.statistics();
    lock.run(tx -> x.set(tx, 1));
    runHopelessSection();
    Statistics since = lock.statistics().minus(before);

    assertThat(before.sections()).isEqualTo(1);
    assertThat(since)
        .hasToString("Statistics[sections={UPGRADED=1, LOCKED=1}, aborts={EXPLICIT=4}]");
    assertThat(since.attemptsPerSection()).isEqualTo(3);
    assertThat(since.nonSpeculativeFraction()).isEqualTo(0.5);
    assertThat(lock.report())
        .contains("orders", "3 sections")
        .containsPattern("explicit +4 100.0%");
  }

  @Test
  void countsSurviveManyLocksAndCollections() {
    List<ElidedLock> locks = Stream.generate(ElidedLock::new).limit(1000).toList();
    for (int round = 0; round < 3; round++) {
      Actor.together(2, thread -> locks.forEach(each -> each.run(x::get)));
      System.gc();
    }

    assertThat(locks).allSatisfy(each -> assertThat(each.statistics().speculative()).isEqualTo(6));
  }

  @Test
  void theMXBeanIsThereOnlyWhileRegistered() throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name =
        new ObjectName("dev.homefree:type=ElidedLock,name=" + ObjectName.quote(lock.name()));
    runHopelessSection();
    assertThat(server.isRegistered(name)).isFalse();

    AutoCloseable registration = lock.registerMXBean();
    try (registration) {
      ElidedLockMXBean bean = JMX.newMXBeanProxy(server, name, ElidedLockMXBean.class);
      assertThat(bean.getSectionsByPath()).isEqualTo(Map.of("LOCKED", 1L));
      assertThat(bean.getAbortsByCause()).isEqualTo(Map.of("EXPLICIT", 4L));
      assertThat(bean.getScheme()).isEqualTo("polling");
      assertThatThrownBy(lock::registerMXBean).hasMessageContaining("already registered");
    }
    assertThat(server.isRegistered(name)).isFalse();
  }

  @Test
  void flightRecorderSeesAbortsFallbacksAndModeChanges(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("locks.jfr");
    try (Recording recording = new Recording()) {
      List.of("Abort", "Fallback", "ModeChange")
          .forEach(event -> recording.enable("dev.homefree." + event));
      recording.start();
      Actor.awaitUntil(
          "the lock stops eliding",
          () -> {
            runHopelessSection();
            return lock.report().contains("(holding)");
          });
      recording.dump(file);
    }
    Map<String, List<RecordedEvent>> events =
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.hasField("lock") && lock.name().equals(event.getString("lock")))
            .collect(Collectors.groupingBy(event -> event.getEventType().getName()));

    assertThat(events.get("dev.homefree.Abort"))
        .hasSize((int) lock.statistics().aborts())
        .allMatch(event -> event.getString("cause").equals("EXPLICIT"));
    assertThat(events.get("dev.homefree.Fallback"))
        .isNotEmpty()
        .allMatch(event -> event.getInt("aborts") > 0);
    assertThat(events.get("dev.homefree.ModeChange"))
        .map(event -> event.getString("mode"))
        .contains("holding");
  }
}
