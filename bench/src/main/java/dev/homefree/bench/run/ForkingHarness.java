package dev.homefree.bench.run;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs each trial in a fresh, warmed-up JVM. In a shared one, the code compiled for one scheme
 * would slow the next, and the order of the rows would decide their figures. A simulated trial runs
 * in this JVM, whose speed it does not see.
 */
public final class ForkingHarness implements Harness {
  private final PrintWriter log;

  /** Whatever a child prints besides its answer goes to {@code log}. */
  public ForkingHarness(PrintWriter log) {
    this.log = log;
  }

  @Override
  public Measurement measure(Trial trial) throws InterruptedException {
    if (trial.clock().simulated()) {
      return simulate(trial);
    }
    List<String> arguments =
        List.of("-cp", System.getProperty("java.class.path"), TimedJvm.class.getName());
    try {
      Process child = JavaProcess.builder(arguments).redirectErrorStream(true).start();
      try {
        return converse(child, trial);
      } finally {
        child.destroyForcibly().waitFor();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Measurement simulate(Trial trial) throws InterruptedException {
    try {
      return new LocalHarness().measure(trial);
    } catch (OutOfMemoryError e) {
      throw outOfMemory(trial);
    }
  }

  private static UsageException outOfMemory(Trial trial) {
    return new UsageException(
        trial.describe() + " ran out of memory: raise the heap, as in JAVA_OPTS=-Xmx8g");
  }

  private Measurement converse(Process child, Trial trial)
      throws IOException, InterruptedException {
    // On its own thread, since a child that logs much at start-up reads nothing until we do.
    var sender = new Thread(() -> send(trial, child), "trial-sender");
    sender.setDaemon(true);
    sender.start();
    Measurement answer = receive(child.inputReader(StandardCharsets.UTF_8));
    int status = child.waitFor();
    if (answer != null) {
      return answer;
    }
    if (status == TimedJvm.OUT_OF_MEMORY) {
      throw outOfMemory(trial);
    }
    throw new VerificationException(
        trial.describe() + " gave no result: its JVM ended with status " + status);
  }

  /** Leaves the stream open: the child takes its end for the end of this process. */
  private static void send(Trial trial, Process child) {
    try {
      var stream = new ObjectOutputStream(child.getOutputStream());
      stream.writeObject(trial);
      stream.flush();
    } catch (ObjectStreamException e) {
      child.destroyForcibly();
      throw new UncheckedIOException(e);
    } catch (IOException e) {
      // The child has stopped reading, and its output and status say why.
    }
  }

  private @Nullable Measurement receive(BufferedReader output) throws IOException {
    Measurement answer = null;
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(TimedJvm.ANSWER_MARK)) {
        String json = line.substring(TimedJvm.ANSWER_MARK.length());
        answer = TimedJvm.codec().fromJson(json, Measurement.class);
      } else {
        log.println(line);
      }
    }
    return answer;
  }
}
