package dev.homefree.agent.report;

/** The agent's report in a running JVM, as {@code dev.homefree:type=Agent}. */
public interface AgentMXBean {
  String getReport();

  String getReportAsJson();
}
