package dev.homefree.agent.locks;

import org.jspecify.annotations.Nullable;

/** Added to a class that vouches for its monitor, with a volatile field behind the two methods. */
public interface MonitorOwner {
  @Nullable Monitor homefreeMonitor();

  void homefreeMonitor(Monitor monitor);
}
