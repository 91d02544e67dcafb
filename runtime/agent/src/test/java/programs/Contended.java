package programs;

import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/** One lock that is only read, one that is written, and one that excluded code waits for. */
public final class Contended {
  private static final Object AWAITED = new Object();

  private final Map<Integer, Integer> map = new TreeMap<>(Map.of(1, 2));
  private final ReentrantLock lock = new ReentrantLock();
  private long counter;

  private Contended() {}

  private synchronized int reads() {
    return map.get(1);
  }

  private long writes() {
    lock.lock();
    try {
      return counter++;
    } finally {
      lock.unlock();
    }
  }

  /** Keeps a thread blocked in excluded code until the report has noticed. */
  private static String awaitMention(Callable<String> report) throws Exception {
    synchronized (AWAITED) {
      Stage.start(() -> Outsider.locked(AWAITED, () -> {})).settles();
      String text = "";
      while (!text.contains("Outsider.locked")) {
        Thread.sleep(20);
        text = report.call();
      }
      return text;
    }
  }

  private static String byJmx() throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName("dev.homefree:type=Agent");
    return server.isRegistered(name) ? (String) server.getAttribute(name, "ReportAsJson") : "";
  }

  private static String byFlightRecorder(Path file) throws Exception {
    try (Recording recording = new Recording()) {
      recording.enable("dev.homefree.ContendedLock").with("period", "endChunk");
      recording.start();
      recording.stop();
      recording.dump(file);
    }
    return RecordingFile.readAllEvents(file).stream()
        .map(event -> event.getString("where") + " " + event.getString("advice"))
        .collect(Collectors.joining("\n"));
  }

  /** Takes a way of getting the report while it runs, and a file. */
  public static void main(String[] args) throws Exception {
    Contended locks = new Contended();
    for (int i = 0; i < 10; i++) {
      Stage.warm(() -> locks.reads() + locks.writes());
    }
    Path file = Path.of(args[1]);
    System.out.println(
        awaitMention(
            switch (args[0]) {
              case "jmx" -> Contended::byJmx;
              case "jfr" -> () -> byFlightRecorder(file);
              default -> () -> Files.exists(file) ? Files.readString(file) : "";
            }));
    if (args[0].equals("halt")) {
      Runtime.getRuntime().halt(0);
    }
    // As a test runner does.
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
  }
}
