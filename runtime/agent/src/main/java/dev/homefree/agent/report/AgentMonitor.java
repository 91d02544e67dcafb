package dev.homefree.agent.report;

import java.lang.management.ManagementFactory;
import java.util.function.Supplier;
import javax.management.JMException;
import javax.management.ObjectName;

/** The agent's MXBean. */
final class AgentMonitor implements AgentMXBean {
  private final Supplier<Report> report;

  private AgentMonitor(Supplier<Report> report) {
    this.report = report;
  }

  static void register(Supplier<Report> report) throws JMException {
    ManagementFactory.getPlatformMBeanServer()
        .registerMBean(new AgentMonitor(report), new ObjectName("dev.homefree:type=Agent"));
  }

  @Override
  public String getReport() {
    return report.get().text();
  }

  @Override
  public String getReportAsJson() {
    return report.get().json();
  }
}
