package dev.homefree.agent.report;

import static java.util.Objects.requireNonNull;

import dev.homefree.agent.setup.Messages;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.setup.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import javax.management.JMException;
import org.jspecify.annotations.Nullable;

/**
 * Samples waiting threads and hands out the report, once somebody wants it: by the option, or by
 * using JMX or Flight Recorder. It never starts either of those itself, since a program may mean to
 * configure them first.
 */
public final class Reporter extends Thread {
  private static final String MBEAN_SERVER = "com/sun/jmx/mbeanserver/JmxMBeanServer";
  private static final String RECORDER = "jdk/jfr/internal/PlatformRecorder";

  private static final long MILLISECOND = 1_000_000;
  private static final long PERIOD_WHEN_ASKED = 10 * MILLISECOND;
  private static final long PERIOD_OTHERWISE = 50 * MILLISECOND;
  private static final long SAVE_PERIOD = 2000 * MILLISECOND;

  /** Sampling gets at most one part in so many of a core. */
  private static final int REST_PER_WORK = 50;

  private static final long LONGEST_REST = 500 * MILLISECOND;

  private final Ledger ledger;
  private final Scope scope;

  /** Null for no report, empty for standard error, and otherwise a file. */
  private final @Nullable String destination;

  // Set by whichever thread loads the class; volatile for this one.
  private volatile boolean jmxInUse;
  private volatile boolean recorderInUse;

  /** Guarded by this, so that the report at exit is the last one written. */
  private boolean exiting;

  public Reporter(Ledger ledger, Scope scope, @Nullable String destination) {
    super(Threads.systemGroup(), null, "homefree-reporter", 0, false);
    this.ledger = ledger;
    this.scope = scope;
    this.destination = destination;
    setDaemon(true);
  }

  public void begin() {
    start();
    if (destination != null || !scope.unmatched().isEmpty()) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(getThreadGroup(), null, "homefree-report", 0, false) {
                @Override
                public void run() {
                  atExit();
                }
              });
    }
  }

  /** Hears of each class that the JVM loads. */
  public void saw(String className) {
    if (className.equals(MBEAN_SERVER)) {
      jmxInUse = true;
      LockSupport.unpark(this);
    } else if (className.equals(RECORDER)) {
      recorderInUse = true;
      LockSupport.unpark(this);
    }
  }

  @Override
  public void run() {
    while (destination == null && !jmxInUse && !recorderInUse) {
      rest(Long.MAX_VALUE);
    }
    try {
      if (ModuleLayer.boot().findModule("java.management").isPresent()) {
        watch();
      } else {
        Messages.warn("without the java.management module, the report has no waiting times");
      }
    } catch (JMException | RuntimeException | LinkageError e) {
      Messages.warn("the report will be incomplete, after " + e);
    }
  }

  private void watch() throws JMException {
    long period = destination != null ? PERIOD_WHEN_ASKED : PERIOD_OTHERWISE;
    WaitSampler sampler = new WaitSampler(ledger);
    boolean hasBean = false;
    boolean hasEvent = false;
    long sampledAt = System.nanoTime();
    long savedAt = sampledAt;
    while (true) {
      try {
        if (jmxInUse && !hasBean) {
          hasBean = true;
          AgentMonitor.register(this::report);
        }
        if (recorderInUse && !hasEvent) {
          hasEvent = true;
          ContendedLockEvent.register(this::report);
        }
        long begun = System.nanoTime();
        sampler.sample(Math.min(LONGEST_REST, begun - sampledAt));
        sampledAt = begun;
        long work = System.nanoTime() - begun;
        if (begun - savedAt > SAVE_PERIOD) {
          savedAt = begun;
          saveInCaseOfHalt();
        }
        // At random, so as not to keep step with the program.
        rest(
            Math.max(
                Math.min(LONGEST_REST / 5, REST_PER_WORK * work),
                ThreadLocalRandom.current().nextLong(period / 2, 3 * period / 2)));
      } catch (OutOfMemoryError theProgramsOwn) {
        rest(LONGEST_REST);
      }
    }
  }

  private static void rest(long nanos) {
    // A program may interrupt every thread that it can find.
    Thread.interrupted();
    LockSupport.parkNanos(nanos);
  }

  private Report report() {
    return Report.of(ledger, scope);
  }

  /** Test runners and containers often end a JVM without running its shutdown hooks. */
  private synchronized void saveInCaseOfHalt() {
    if (!exiting && destination != null && !destination.isEmpty()) {
      try {
        if (!Files.exists(file()) || Files.isRegularFile(file(), LinkOption.NOFOLLOW_LINKS)) {
          save();
        }
      } catch (IOException | InvalidPathException saidAtExit) {
        // The report at exit says so.
      }
    }
  }

  private synchronized void atExit() {
    exiting = true;
    if (destination != null && !destination.isEmpty()) {
      try {
        save();
        Report.warnings(scope).forEach(Messages::warn);
        return;
      } catch (IOException | InvalidPathException e) {
        Messages.warn("cannot write the report to " + destination + ": " + e);
      }
    }
    if (destination == null) {
      Report.warnings(scope).forEach(Messages::warn);
    } else {
      Messages.print(report().text());
    }
  }

  private void save() throws IOException {
    Report report = report();
    Files.writeString(file(), file().toString().endsWith(".json") ? report.json() : report.text());
  }

  private Path file() {
    return Path.of(
        requireNonNull(destination).replace("%p", Long.toString(ProcessHandle.current().pid())));
  }
}
