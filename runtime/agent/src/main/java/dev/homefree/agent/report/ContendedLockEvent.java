package dev.homefree.agent.report;

import java.util.function.Supplier;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Percentage;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/** One entry of the report, for Flight Recorder. */
@Name("dev.homefree.ContendedLock")
@Label("Contended Lock")
@Description("A lock that threads have waited for since the JVM started, and what the agent did")
@Category("Homefree")
@Period("1 s")
@StackTrace(false)
final class ContendedLockEvent extends Event {
  private static final int MOST_LOCKS = 20;

  @Label("Lock")
  String lock = "";

  @Label("Where")
  String where = "";

  @Label("Waited")
  @Timespan(Timespan.MILLISECONDS)
  long waited;

  @Label("Elided")
  @Percentage
  double elidedShare;

  @Label("Reason")
  @Nullable String reason;

  @Label("Advice")
  @Nullable String advice;

  static void register(Supplier<Report> report) {
    FlightRecorder.addPeriodicEvent(
        ContendedLockEvent.class,
        () ->
            report.get().findings().stream()
                .limit(MOST_LOCKS)
                .forEachOrdered(ContendedLockEvent::emit));
  }

  private static void emit(Finding finding) {
    ContendedLockEvent event = new ContendedLockEvent();
    event.lock = finding.lock();
    event.where = finding.where();
    event.waited = finding.waitedMillis();
    event.elidedShare = finding.elidedShare();
    Diagnosis diagnosis = finding.diagnosis();
    if (diagnosis != null) {
      event.reason = diagnosis.reason();
      event.advice = diagnosis.advice();
    }
    event.commit();
  }
}
