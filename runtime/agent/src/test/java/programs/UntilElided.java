package programs;

import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Contends for two locks until the agent's report shows both elided. */
public final class UntilElided {
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Integer, Integer> map = new TreeMap<>(Map.of(1, 2));

  private UntilElided() {}

  private synchronized int underMonitor() {
    return map.get(1);
  }

  private int underLock() {
    lock.lock();
    try {
      return map.get(1);
    } finally {
      lock.unlock();
    }
  }

  public static void main(String[] args) throws Exception {
    UntilElided locks = new UntilElided();
    for (int i = 0; i < 2; i++) {
      Stage.start(() -> LongStream.generate(locks::underMonitor).sum());
      Stage.start(() -> LongStream.generate(locks::underLock).sum());
    }
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName("dev.homefree:type=Agent");
    Pattern elided = Pattern.compile("UntilElided.*: elided [1-9]");
    while (!server.isRegistered(name)
        || elided.matcher((String) server.getAttribute(name, "Report")).results().count() < 2) {
      Thread.sleep(50);
    }
    System.out.println("elided");
  }
}
