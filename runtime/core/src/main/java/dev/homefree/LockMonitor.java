package dev.homefree;

import dev.homefree.internal.base.section.LockCore;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** The MXBean of one lock. */
final class LockMonitor implements ElidedLockMXBean {
  private final LockCore lock;

  private LockMonitor(LockCore lock) {
    this.lock = lock;
  }

  static AutoCloseable register(LockCore lock) {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    try {
      ObjectName name =
          new ObjectName("dev.homefree:type=ElidedLock,name=" + ObjectName.quote(lock.name()));
      server.registerMBean(new LockMonitor(lock), name);
      AtomicBoolean registered = new AtomicBoolean(true);
      return () -> {
        // A second close must not remove a later lock of the same name.
        if (registered.getAndSet(false)) {
          server.unregisterMBean(name);
        }
      };
    } catch (InstanceAlreadyExistsException e) {
      throw new IllegalStateException("a lock named " + lock.name() + " is already registered", e);
    } catch (JMException e) {
      throw new IllegalStateException("cannot register " + lock.name(), e);
    }
  }

  @Override
  public String getScheme() {
    return lock.describeScheme();
  }

  @Override
  public Map<String, Long> getSectionsByPath() {
    return statistics().sectionsByPath();
  }

  @Override
  public Map<String, Long> getAbortsByCause() {
    return statistics().abortsByCause();
  }

  @Override
  public double getAttemptsPerSection() {
    return statistics().attemptsPerSection();
  }

  @Override
  public double getNonSpeculativeFraction() {
    return statistics().nonSpeculativeFraction();
  }

  @Override
  public String getReport() {
    return LockReport.of(lock);
  }

  private Statistics statistics() {
    return new Statistics(lock.snapshot());
  }
}
